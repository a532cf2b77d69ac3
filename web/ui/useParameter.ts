import { useSearchParams } from 'wouter';

/** State that is kept in the address, so that a link or a reload shows the same. The empty text is its absence. */
export function useParameter(name: string): [string, (value: string) => void] {
  const [parameters, setParameters] = useSearchParams();
  function set(value: string) {
    const next = new URLSearchParams(location.search);
    if (value === '') next.delete(name);
    else next.set(name, value);
    setParameters(next, { replace: true });
  }
  return [parameters.get(name) ?? '', set];
}
