import {
  createSeriesMarkers,
  LineSeries,
  LineType,
  type SeriesMarker,
  type Time,
  type UTCTimestamp,
} from 'lightweight-charts';
import { useEffect } from 'react';
import { useLive } from '../client/use-live.ts';
import { TradesAroundDocument } from '../generated/operations.ts';
import { colour, inExchangeTime, priceFormatOf, secondOf, useChart } from '../ui/chart.ts';
import type { Alert, Span } from './replay.tsx';

type Mark = SeriesMarker<Time> & { readonly time: UTCTimestamp; readonly price: number };

/** The market's trades as a line, the alert's orders and trades on it, and the instant of the replay. */
export function EvidenceChart({
  alert,
  span,
  at,
}: {
  readonly alert: Alert;
  readonly span: Span;
  readonly at: number;
}) {
  const period = { from: new Date(span.from).toISOString(), before: new Date(span.to).toISOString() };
  const trades = useLive(
    TradesAroundDocument,
    { instrument: alert.instrument.id, period },
    { everySeconds: 5, keepsLast: true },
  ).data?.trades.nodes;

  const [element, drawn] = useChart((chart) => {
    chart.applyOptions(inExchangeTime('00:00:00'.length));
    chart.applyOptions({ timeScale: { minBarSpacing: 0.01, lockVisibleTimeRangeOnResize: true } });
    const line = {
      priceFormat: priceFormatOf(alert.instrument.product.tickSize),
      priceLineVisible: false,
      lastValueVisible: false,
    };
    const market = chart.addSeries(LineSeries, {
      ...line,
      color: colour('accent'),
      lineWidth: 2,
      lineType: LineType.WithSteps,
    });
    // A marker needs a point under it, so an unseen line has one in each second. That also keeps the axis even.
    const carrier = chart.addSeries(LineSeries, { ...line, lineVisible: false, crosshairMarkerVisible: false });
    return { chart, market, carrier, marks: createSeriesMarkers(carrier), cursor: createSeriesMarkers(carrier) };
  });

  useEffect(() => {
    if (drawn === undefined || trades === undefined) return;
    const lastPrices = new Map(
      trades.filter(({ setsPrice }) => setsPrice).map(({ executedAt, price }) => [secondOf(executedAt), Number(price)]),
    );
    const marks = marksOf(alert).filter(({ time }) => time >= secondOf(span.from));
    const prices = [...lastPrices.values(), ...marks.map(({ price }) => price)];
    if (prices.length === 0) return;
    const [minValue, maxValue] = [Math.min(...prices), Math.max(...prices)];
    const seconds = Array.from({ length: secondOf(span.to) - secondOf(span.from) + 1 }, (_, index) =>
      secondOf(span.from + 1000 * index),
    );
    drawn.carrier.applyOptions({ autoscaleInfoProvider: () => ({ priceRange: { minValue, maxValue } }) });
    drawn.carrier.setData(seconds.map((time) => ({ time, value: minValue })));
    drawn.market.setData([...lastPrices].map(([time, value]) => ({ time, value })));
    drawn.marks.setMarkers(marks);
    drawn.chart.timeScale().fitContent();
  }, [drawn, trades, alert, span]);

  useEffect(() => {
    drawn?.cursor.setMarkers([
      { time: secondOf(at), position: 'belowBar', shape: 'square', size: 0.5, color: colour('muted'), text: 'replay' },
    ]);
  }, [drawn, at]);

  return (
    <>
      <p className="legend">
        <span className="accent">━ Market</span> <span className="buy">▲ Order to buy</span>{' '}
        <span className="sell">▼ Order to sell</span> <span className="waiting">● Trade</span>
      </p>
      <div
        ref={element}
        className="chart"
        role="img"
        aria-label="The alert's orders and trades on the market's prices"
      />
    </>
  );
}

function marksOf({ orders, trades }: Alert): Mark[] {
  const place = (at: string, price: string) =>
    ({ time: secondOf(at), price: Number(price), position: 'atPriceMiddle' }) as const;
  const ofOrders = orders.flatMap(({ enteredAt, price, side }): Mark[] => {
    const look =
      side === 'BUY'
        ? ({ shape: 'arrowUp', size: 1.5, color: colour('buy') } as const)
        : ({ shape: 'arrowDown', size: 1.5, color: colour('sell') } as const);
    return price == null ? [] : [{ ...place(enteredAt, price), ...look }];
  });
  const ofTrades = trades.map(({ executedAt, price }): Mark => ({
    ...place(executedAt, price),
    shape: 'circle',
    size: 0.5,
    color: colour('waiting'),
  }));
  return [...ofOrders, ...ofTrades].sort((a, b) => a.time - b.time);
}
