import { sum } from '../../base/index.js';
import type { Cuts } from '../Problem.js';
import { Bounds, type Line } from '../search/Bounds.js';
import { type Clock, haltOf, type Job, type Stop } from '../search/Clock.js';
import type { SearchResult } from '../search/Search.js';
import { type Rates, weigh } from '../space/Space.js';
import { ROUNDING_ERROR, TIE } from '../tolerances.js';
import { costOf, type DomainSearch } from './DomainSearch.js';

export interface Terms extends Rates {
  /** What is known already of the domain's least weighted variance, under these weights. */
  readonly lines?: readonly Line[];
}

/** One search of one domain. It is plain data, and its result depends only on it and on the domain's known layouts. */
export type Task = Terms &
  (
    | { readonly find: 'CHEAPER' }
    | { readonly find: 'CHEAPEST'; readonly tolerance: number }
    | { readonly find: 'BEST'; readonly sampleSize: number }
    /** The best design at each sample size where one costs at most `most`, which is `slack` above the cheapest. */
    | { readonly find: 'NEARBY'; readonly sampleSize: number; readonly most: number; readonly slack: number }
  );

export type Nearby = Task & { readonly find: 'NEARBY' };

export interface Found {
  /** The task's lines, and then the new ones. CHEAPEST adds one, whose length bounds the cost. */
  readonly lines: Line[];
  readonly stop: Stop | null;
}

/**
 * Runs a task on each domain, and adds what it finds to the domain's known layouts. Each may do its domain's share of
 * `work`, by units, or a tenth of it.
 */
export function searchDomains(
  domains: readonly DomainSearch[],
  tasks: readonly Task[],
  work: number,
  clock: Clock,
): Found[] {
  if (clock.isUp()) return tasks.map((task) => ({ lines: linesOf(task, task.lines ?? []), stop: 'TIME_LIMIT' }));
  const perUnit = 1 / Math.max(1, sum(domains.map(({ units }) => units.count)));
  const allowance = Math.min(work, clock.workLeft);
  const jobs = domains.map(({ index, units, known }, at): SearchJob => {
    return {
      index,
      task: tasks[at],
      known: known.map(({ cuts }) => cuts),
      work: allowance * Math.max(0.1, perUnit * units.count),
    };
  });
  return clock
    .shareOut('search', jobs, (job, own, at) => searchDomain(domains[at], job.task, own))
    .map(({ learned, ...found }, at) => {
      for (const cuts of learned) domains[at].learn(cuts);
      return found;
    });
}

/** A task with all that another thread needs for it. */
export interface SearchJob extends Job {
  readonly task: Task;
  readonly known: readonly Cuts[];
}

export function searchDomain(domain: DomainSearch, task: Task, clock: Clock): Found & { readonly learned: Cuts[] } {
  const [lines, { length }] = [[...(task.lines ?? [])], domain.known];
  const stop = haltOf(() => {
    clock.check();
    search(domain, task, new Bounds(lines), clock);
  });
  return { lines: linesOf(task, lines), stop, learned: domain.known.slice(length).map(({ cuts }) => cuts) };
}

/** A search for the cheapest that was stopped before its first line bounds the cost by 0. */
function linesOf(task: Task, lines: readonly Line[]): Line[] {
  const lacksLine = task.find === 'CHEAPEST' && lines.length === (task.lines?.length ?? 0);
  return lacksLine ? [...lines, { length: 0, price: task.price, upTo: Infinity }] : [...lines];
}

function search(domain: DomainSearch, task: Task, bounds: Bounds, clock: Clock): void {
  const { weights } = task;
  const { space } = domain;
  const keep = ({ cuts, stop }: Pick<SearchResult, 'cuts' | 'stop'>) => {
    domain.learn(cuts);
    if (stop) clock.halt(stop);
  };
  const findCheapest = (price: number, tolerance = 0) => {
    const known = domain.cheapestAt({ price, weights });
    const cost = costOf(known, { price, weights });
    const lowerBound = space.isFixed ? cost * (1 - ROUNDING_ERROR) : bounds.pricedAt(price);
    if (cost - lowerBound <= tolerance + cost * (ROUNDING_ERROR + 2 * TIE)) {
      bounds.addPriced(lowerBound, price);
      return;
    }
    const found = space.searchPriced({ price, weights }, known.layout.cuts, clock, tolerance);
    bounds.addPriced(found.lowerBound, price);
    keep(found);
  };
  const findBest = (sampleSize: number, ceiling = Infinity) => {
    const known = domain.bestAt(weights, sampleSize);
    const variance = known ? weigh(known.variances, weights) : Infinity;
    if (bounds.at(sampleSize) >= Math.min(ceiling, variance * (1 - 4 * ROUNDING_ERROR))) return;
    const found = space.isFixed
      ? { cuts: space.start, lowerBound: variance * (1 - ROUNDING_ERROR), stop: null }
      : space.searchCounted(weights, sampleSize, known?.layout.cuts ?? space.start, clock, ceiling);
    if (found.lowerBound < Infinity) bounds.addCounted(found.lowerBound, sampleSize);
    keep(found);
  };

  if (task.find === 'CHEAPER') domain.learn(space.polish(task, domain.cheapestAt(task).layout.cuts, clock));
  else if (task.find === 'CHEAPEST') findCheapest(task.price, task.tolerance);
  else if (task.find === 'BEST') findBest(task.sampleSize);
  else {
    // Prices e^x off on either side leave about n x + 2 slack / (price x) sizes open.
    const { price, most, slack, sampleSize } = task;
    const step = Math.min(1, Math.max(1e-7, Math.sqrt((2 * slack) / (price * Math.max(1, sampleSize)))));
    for (const sign of [-1, 1]) findCheapest(price * Math.exp(sign * step));
    for (const size of openSizes(domain, task, bounds)) findBest(size, most - price * size);
  }
}

/** Where the priced bounds allow a cost below `most`, from the largest down. They are convex in n, so it is a range. */
export function openSizes({ units }: DomainSearch, task: Nearby, { lines }: Pick<Found, 'lines'>): number[] {
  const priced = new Bounds(lines.filter(({ price }) => price > 0));
  const isOpen = (size: number) => size >= 1 && size <= units.count && priced.at(size) < task.most - task.price * size;
  let [low, high] = [task.sampleSize, task.sampleSize];
  while (isOpen(low - 1)) low--;
  while (isOpen(high + 1)) high++;
  return Array.from({ length: high - low + 1 }, (_, index) => high - index);
}

export function stopOf(found: readonly Found[]): Stop | null {
  return found.find(({ stop }) => stop)?.stop ?? null;
}
