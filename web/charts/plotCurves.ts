import * as Plot from '@observablehq/plot';
import type { CurveFragment } from '../generated/operations.js';
import { formatCount, formatExact, formatExactPercent, formatPercent } from '../ui/format.js';

/** The run that the curves lie around. */
export interface Marker {
  sampleSize: number;
  cv: number;
}

/** Distinct to most colour-blind readers; each line also has its own symbol, for print. */
const COLOURS = ['#1f5582', '#b4530a', '#27795b', '#8a4f9e', '#5a6673', '#a8323e'];

export function plotCurves(curves: readonly CurveFragment[], marker?: Marker): Plot.PlotOptions {
  const points = curves.flatMap(({ strataCount, points }) =>
    points.flatMap(({ sampleSize, cv }) => (cv === null ? [] : { line: `L = ${strataCount}`, sampleSize, cv })),
  );
  const domain = [...new Set(points.map(({ line }) => line))];
  const position = { x: 'sampleSize', y: 'cv' };
  const title = ({ line, sampleSize, cv }: (typeof points)[number]) =>
    `${line}, n = ${formatCount(sampleSize)}: ${formatPercent(cv)}`;
  const markers = marker ? [marker] : [];

  return {
    height: 320,
    marginTop: 28,
    marginLeft: 52,
    marginBottom: 46,
    x: {
      label: 'Sample size',
      labelOffset: 38,
      labelAnchor: 'center',
      labelArrow: false,
      inset: 14,
      tickFormat: formatExact,
    },
    y: {
      label: 'CV',
      tickSize: 0,
      labelArrow: false,
      grid: true,
      zero: true,
      nice: true,
      tickFormat: formatExactPercent,
    },
    color: { domain, range: COLOURS },
    symbol: { domain, legend: true },
    marks: [
      Plot.ruleY([0]),
      Plot.line(points, { ...position, stroke: 'line' }),
      Plot.dot(points, { ...position, fill: 'line', symbol: 'line', r: 3.5 }),
      Plot.dot(markers, { ...position, r: 9 }),
      Plot.text(markers, { ...position, text: () => 'This run', dy: -18, stroke: 'white', fill: 'currentColor' }),
      Plot.tip(points, Plot.pointer({ ...position, title })),
    ],
  };
}
