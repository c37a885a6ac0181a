/** The same function, but that it does no work when it is given the very object that it was given last. */
export function rememberingLatest<Given extends object, Result>(
  work: (given: Given) => Result,
): (given: Given) => Result {
  let latest: { given: Given; result: Result } | undefined;
  return (given) => {
    if (latest?.given !== given) latest = { given, result: work(given) };
    return latest.result;
  };
}
