import { useEffect, useState } from 'react';
import { flushSync } from 'react-dom';

/** For what a style sheet cannot do, such as laying out rows that the screen never has. */
export function useIsPrinting(): boolean {
  const [isPrinting, setPrinting] = useState(false);
  useEffect(() => {
    const stop = new AbortController();
    // The browser takes its copy as soon as the event has been handled.
    addEventListener('beforeprint', () => flushSync(() => setPrinting(true)), { signal: stop.signal });
    addEventListener('afterprint', () => setPrinting(false), { signal: stop.signal });
    return () => stop.abort();
  }, []);
  return isPrinting;
}
