import { LineSeries, LineStyle } from 'lightweight-charts';
import { useEffect } from 'react';
import type { ListedFragment } from '../generated/operations.ts';
import { colour, priceFormatOf, secondOf, useChart } from '../ui/chart.ts';
import { date } from '../ui/format.ts';
import { Note } from '../ui/panel.tsx';

export function ForwardCurve({ instruments }: { readonly instruments: readonly ListedFragment[] }) {
  const contracts = instruments.filter(({ legs, option }) => !legs && !option);
  const [first, second] = contracts;
  if (!first || !second) return <Note>A curve needs two maturities.</Note>;
  return <Curve contracts={contracts} tickSize={first.product.tickSize} />;
}

/** Contracts stand side by side whatever lies between their dates, so each is given the next second of the axis. */
function Curve({ contracts, tickSize }: { readonly contracts: readonly ListedFragment[]; readonly tickSize: string }) {
  const [element, drawn] = useChart((chart) => {
    chart.applyOptions({
      handleScroll: false,
      handleScale: false,
      layout: { attributionLogo: false },
      timeScale: { fixLeftEdge: true, fixRightEdge: true, lockVisibleTimeRangeOnResize: true },
    });
    const line = { priceFormat: priceFormatOf(tickSize), priceLineVisible: false, lastValueVisible: false };
    const settled = chart.addSeries(LineSeries, {
      ...line,
      color: colour('muted'),
      lineWidth: 1,
      lineStyle: LineStyle.Dashed,
    });
    const last = chart.addSeries(LineSeries, {
      ...line,
      color: colour('accent'),
      lineWidth: 2,
      pointMarkersVisible: true,
      pointMarkersRadius: 3,
    });
    return { chart, settled, last };
  });

  useEffect(() => {
    if (drawn === undefined) return;
    const points = (field: 'lastPrice' | 'settlementPrice') =>
      contracts.map((contract, index) => ({
        time: secondOf(1000 * index),
        ...(contract[field] && { value: Number(contract[field]) }),
      }));
    const label = (index: number): string => {
      const contract = contracts[index];
      return contract ? (contract.delivery?.firstDay ?? date(contract.expiresAt)) : '';
    };
    drawn.chart.applyOptions({
      localization: { timeFormatter: (index: number) => contracts[index]?.id ?? '' },
      timeScale: { tickMarkFormatter: label, tickMarkMaxCharacterLength: 10 },
    });
    drawn.settled.setData(points('settlementPrice'));
    drawn.last.setData(points('lastPrice'));
    drawn.chart.timeScale().fitContent();
  }, [drawn, contracts]);

  return (
    <>
      <p className="legend">
        <span className="accent">● Last</span> <span className="muted">┄ Settlement</span>
      </p>
      <div ref={element} className="chart" role="img" aria-label="Last and settlement prices by maturity" />
    </>
  );
}
