import { CandlestickSeries, HistogramSeries } from 'lightweight-charts';
import { useEffect, useState } from 'react';
import { useClock } from '../client/clock.tsx';
import { useLive } from '../client/use-live.ts';
import { CandlesDocument, DayStatisticsDocument, type ListedFragment } from '../generated/operations.ts';
import { colour, inExchangeTime, priceFormatOf, secondOf, useChart } from '../ui/chart.ts';
import { amount, dateTime, price, words } from '../ui/format.ts';
import { Facts, Note, Panel } from '../ui/panel.tsx';

const INTERVALS = [
  { interval: 'MINUTE', label: '1 min', minutes: 1 },
  { interval: 'FIFTEEN_MINUTES', label: '15 min', minutes: 15 },
  { interval: 'HOUR', label: '1 h', minutes: 60 },
] as const;
type Interval = (typeof INTERVALS)[number];

const CANDLES = 480;

export function PriceChart({ instrument }: { readonly instrument: ListedFragment }) {
  const [interval, setInterval] = useState<Interval>(INTERVALS[0]);
  const now = useClock()?.now;
  const day = useLive(DayStatisticsDocument, { instrument: instrument.id }, { everySeconds: 2 }).data?.dailyStatistics;
  const { id, delivery, legs, option } = instrument;
  const tools = (
    <div className="tabs">
      {INTERVALS.map((each) => (
        <button key={each.label} type="button" aria-pressed={each === interval} onClick={() => setInterval(each)}>
          {each.label}
        </button>
      ))}
    </div>
  );
  return (
    <Panel title={id} area="chart" tools={tools}>
      <Facts
        facts={{
          Last: price(instrument.lastPrice, instrument),
          High: price(day?.trading.high, instrument),
          Low: price(day?.trading.low, instrument),
          Volume: !legs && amount(day?.trading.volume),
          'Open interest': !legs && instrument.product.kind !== 'SPOT' && amount(day?.openInterest),
          'Contract volume': amount(instrument.contractVolume),
          Delivery: delivery && [...new Set([delivery.firstDay, delivery.lastDay])].join(' to '),
          Legs: legs?.map((leg) => `${leg.ratio > 0 ? '+' : ''}${leg.ratio} ${leg.instrument.id}`).join(', '),
          Option: option && `${words(option.type)} on ${option.underlying.id} at ${amount(option.strike)}`,
          Expires: dateTime(instrument.expiresAt),
        }}
      />
      {legs && <Note>A combination's trades are concluded in its legs, so it has no chart of its own.</Note>}
      {now && !legs && <Candles key={interval.label} instrument={instrument} interval={interval} now={now} />}
    </Panel>
  );
}

interface CandlesProps {
  readonly instrument: ListedFragment;
  readonly interval: Interval;
  readonly now: string;
}

function Candles({ instrument, interval: { interval, minutes }, now }: CandlesProps) {
  // Whole intervals, so that the query changes only when a new candle begins.
  const length = minutes * 60_000;
  const start = (back: number): string =>
    new Date((Math.floor(Date.parse(now) / length) - back) * length).toISOString();
  const variables = { instrument: instrument.id, interval, from: start(CANDLES), to: start(0) };
  const candles = useLive(CandlesDocument, variables, { everySeconds: 1, keepsLast: true }).data?.candles;

  const [element, drawn] = useChart((chart) => {
    chart.applyOptions(inExchangeTime('00:00'.length));
    chart.applyOptions({ timeScale: { barSpacing: 16, rightOffset: 2 } });
    const [up, down] = [colour('buy'), colour('sell')];
    const volumes = chart.addSeries(HistogramSeries, {
      color: colour('line'),
      priceScaleId: '',
      lastValueVisible: false,
      priceLineVisible: false,
    });
    volumes.priceScale().applyOptions({ scaleMargins: { top: 0.85, bottom: 0 } });
    const prices = chart.addSeries(CandlestickSeries, {
      upColor: up,
      wickUpColor: up,
      downColor: down,
      wickDownColor: down,
      borderVisible: false,
      priceFormat: priceFormatOf(instrument.product.tickSize),
    });
    prices.priceScale().applyOptions({ scaleMargins: { top: 0.08, bottom: 0.2 } });
    return { prices, volumes };
  });

  useEffect(() => {
    if (drawn === undefined || candles === undefined) return;
    drawn.volumes.setData(candles.map(({ start, volume }) => ({ time: secondOf(start), value: Number(volume) })));
    drawn.prices.setData(
      candles
        .filter(({ open }) => open != null)
        .map(({ start, open, high, low, close }) => ({
          time: secondOf(start),
          open: Number(open),
          high: Number(high),
          low: Number(low),
          close: Number(close),
        })),
    );
  }, [drawn, candles]);

  return <div ref={element} className="chart" role="img" aria-label={`Prices of ${instrument.id}`} />;
}
