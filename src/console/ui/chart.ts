import {
  createChart,
  type ChartOptions,
  type DeepPartial,
  type IChartApi,
  type UTCTimestamp,
} from 'lightweight-charts';
import { useEffect, useRef, useState } from 'react';
import { decimalsOf, fullTime, time } from './format.ts';

/** A canvas cannot read the style sheet's variables. */
export function colour(name: 'buy' | 'sell' | 'accent' | 'waiting' | 'muted' | 'line' | 'panel'): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

export const secondOf = (at: string | number): UTCTimestamp =>
  Math.floor(new Date(at).getTime() / 1000) as UTCTimestamp;

/** Prices become floats here, to be drawn and for nothing else. */
export function priceFormatOf(tickSize: string) {
  return { type: 'price', precision: decimalsOf(tickSize), minMove: Number(tickSize) } as const;
}

/** The library knows UTC only. */
export function inExchangeTime(digits: number): DeepPartial<ChartOptions> {
  return {
    localization: { timeFormatter: (second: number) => fullTime(1000 * second) },
    timeScale: { timeVisible: true, tickMarkFormatter: (second: number) => time(1000 * second).slice(0, digits) },
  };
}

/** A chart that fills the element given the ref. `draw` adds its series once, and what it returns is handed back. */
export function useChart<Drawn>(draw: (chart: IChartApi) => Drawn) {
  const element = useRef<HTMLDivElement>(null);
  const drawOnce = useRef(draw);
  const [drawn, setDrawn] = useState<Drawn>();
  useEffect(() => {
    if (element.current === null) return undefined;
    const line = { color: colour('line') };
    const chart = createChart(element.current, {
      autoSize: true,
      layout: { background: { color: colour('panel') }, textColor: colour('muted'), fontSize: 11 },
      localization: { locale: 'en-GB' },
      grid: { vertLines: { visible: false }, horzLines: line },
      rightPriceScale: { borderVisible: false },
      timeScale: { borderColor: line.color },
    });
    setDrawn(drawOnce.current(chart));
    return () => chart.remove();
  }, []);
  return [element, drawn] as const;
}
