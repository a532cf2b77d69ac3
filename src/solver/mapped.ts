/**
 * As `map`, for the short lists that a search's inner loops read. V8's own makes another kind of list once it has
 * optimised the caller, and all readers must then be compiled again, in the middle of a request.
 */
export function mapped<From, To>(list: readonly From[], make: (item: From, index: number) => To): To[] {
  const made: To[] = [];
  for (let index = 0; index < list.length; index++) made.push(make(list[index], index));
  return made;
}
