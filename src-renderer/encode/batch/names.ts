/** The files' names without their extensions, numbered where two would be the same even on a disk that ignores case. */
export function distinctStems(names: readonly string[]): string[] {
  const stems = names.map((name) => name.replace(/(?<=.)\.[^.]*$/, ''));
  const own = new Set(stems.map((stem) => stem.toLowerCase()));
  const given = new Set<string>();
  return stems.map((stem) => {
    let name = stem;
    const isTaken = (): boolean => given.has(name.toLowerCase()) || (name !== stem && own.has(name.toLowerCase()));
    for (let number = 2; isTaken(); number++) name = `${stem}-${number}`;
    given.add(name.toLowerCase());
    return name;
  });
}
