/** BigOpera by its definition alone: every a, b and c is tried. Gives the rows from 1 to `limit`, as `--tsv` does. */
export function referenceRows(limit: number, freeOperators: boolean, preferLowerC: boolean): string[] {
  const tower = (a: number, b: number): number => (b === 1 || a === 1 ? a : b > 5 ? Infinity : a ** tower(a, b - 1));
  const ways: number[][][] = Array.from({ length: limit + 1 }, () => []);
  for (let a = 1; a < limit; a++) {
    for (let b = 1; b < limit; b++) {
      for (let c = a <= b ? 0 : 2; c < 4; c++) {
        const n = c === 0 ? a + b : c === 1 ? a * b : c === 2 ? a ** b : tower(a, b);
        if (n <= limit && n > a && n > b) ways[n].push([a, b, c]);
      }
    }
  }
  const columns = [1, 2, 3].map((widest) => {
    const [V, W, chosen] = [[0, 1], [0, 0], [[], []] as number[][]];
    for (let n = 2; n <= limit; n++) {
      const cost = ([a, b, c]: number[]) => V[a] + V[b] + (freeOperators ? 0 : c);
      const order = (x: number[], y: number[]) =>
        cost(x) - cost(y) || (preferLowerC ? x[2] - y[2] : y[2] - x[2]) || x[0] + x[1] - y[0] - y[1] || y[0] - x[0];
      chosen[n] = ways[n].filter(([, , c]) => c <= widest).reduce((x, y) => (order(x, y) <= 0 ? x : y));
      V[n] = cost(chosen[n]);
      W[n] = W[chosen[n][0]] + W[chosen[n][1]] + 1;
    }
    return { V, W, chosen };
  });
  const obits = [""];
  return Array.from({ length: limit }, (_, index) => {
    const n = index + 1;
    const [a, b, c] = columns[2].chosen[n];
    const built = n === 1 ? "1" : `0${obits[a]}0${obits[b]}0${"1".repeat(c + 1)}`;
    obits[n] = built.length < n ? built : "1".repeat(n);
    const equation = n === 1 ? "1" : `${a}${["+", "*", "^", "^^"][c]}${b}`;
    return [n, ...columns.map(({ V }) => V[n]), equation, ...columns.map(({ W }) => W[n]), obits[n]].join("\t");
  });
}
