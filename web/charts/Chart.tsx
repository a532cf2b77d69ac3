import * as Plot from '@observablehq/plot';
import { useLayoutEffect, useRef, useState } from 'react';
import { useIsPrinting } from '../ui/useIsPrinting.js';

/** The text width of A4 within the margins of print.css. */
const PRINT_WIDTH = 660;

/** Draws at the width it has, so that its text keeps its size on a phone and on paper. */
export function Chart({ label, plot }: { label: string; plot: (width: number) => Plot.PlotOptions }) {
  const box = useRef<HTMLDivElement>(null);
  const [screenWidth, setScreenWidth] = useState(0);
  const width = useIsPrinting() ? PRINT_WIDTH : screenWidth;

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setScreenWidth(Math.floor(entry.contentRect.width)));
    observer.observe(box.current as Element);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    if (width === 0) return;
    const figure = Plot.plot({ width, ...plot(width) });
    // Plot names each group of marks, which is noise to a screen reader. The tables give the figures.
    figure.ariaHidden = 'true';
    box.current?.replaceChildren(figure);
  }, [plot, width]);

  return <div ref={box} className="chart" role="img" aria-label={label} />;
}
