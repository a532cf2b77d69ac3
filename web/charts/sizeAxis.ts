import * as Plot from '@observablehq/plot';
import { range, ticks } from 'd3-array';
import { formatExact, formatShort } from '../ui/format.js';

export type SizeAxis = ReturnType<typeof sizeAxis>;

// In pixels.
const CHARACTER_WIDTH = 7;
const LABEL_GAP = 10;
const TICK_ROOM = 90;

/** The horizontal scale for values of X, with its mapping to pixels so that labels can keep apart. */
export function sizeAxis(values: readonly number[], isLog: boolean, pixels: [number, number]) {
  const domain = extentOf(values, isLog);
  const definition = { type: isLog ? 'log' : 'linear', domain, range: pixels } as const;
  const scale = Plot.scale({ x: definition });
  const toPixel = (value: number) => scale.apply(value) as number;
  const toValue = (pixel: number) => scale.invert?.(pixel) as number;

  // Where the values lie close together, 1.23K would name every tick.
  const isNarrow = domain[1] - domain[0] < Math.abs(domain[1]) / 10;
  const tickFormat = isNarrow ? formatExact : formatShort;
  const shown = spaced(roundValues(domain, isLog, pixels[1] - pixels[0]), { toPixel }, tickFormat);
  const options: Plot.ScaleOptions = {
    ...definition,
    ticks: shown,
    tickFormat,
    labelAnchor: 'center',
    labelOffset: 38,
    labelArrow: false,
  };
  return { domain, toPixel, toValue, options };
}

/** Those of the rising `values` whose labels do not run into the one before. */
export function spaced(
  values: readonly number[],
  { toPixel }: { toPixel: (value: number) => number },
  label: (value: number) => string,
): number[] {
  let free = -Infinity;
  return values.filter((value) => {
    const half = (CHARACTER_WIDTH * label(value).length + LABEL_GAP) / 2;
    if (toPixel(value) - half < free) return false;
    free = toPixel(value) + half;
    return true;
  });
}

function extentOf(values: readonly number[], isLog: boolean): [number, number] {
  const [least, greatest] = [Math.min(...values), Math.max(...values)];
  if (least < greatest) return [least, greatest];
  const margin = isLog ? least / 2 : Math.max(1, Math.abs(least) / 2);
  return [least - margin, least + margin];
}

/** Powers of ten, with their threefolds where there is room, or else equal steps. */
function roundValues([least, greatest]: [number, number], isLog: boolean, width: number): number[] {
  const decades = Math.log10(greatest / least);
  if (!isLog || decades < 1) return ticks(least, greatest, Math.max(2, width / TICK_ROOM));
  const factors = width / decades < 1.3 * TICK_ROOM ? [1] : [1, 3];
  const powers = range(Math.floor(Math.log10(least)), Math.log10(greatest) + 1);
  const values = powers.flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`)));
  return values.filter((value) => value >= least && value <= greatest);
}
