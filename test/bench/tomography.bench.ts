/** The UPN paper's comparison of four methods, on the 43³ phantom. */
import * as restore from '../../src-core/restore/index.ts';
import { startThreads } from '../../src-main/jobs/runtime/threads.ts';
import { printTable } from './support/report.ts';

const METHODS = ['gp', 'gpbb', 'upn0', 'upn'] as const;
const MOST_ITERATIONS = 800;
/** UPN goes on this long, and its least objective stands for the optimum. */
const REFERENCE_ITERATIONS = 1600;
const ERRORS = [1e-2, 1e-3, 1e-4];

function compare(views: number, alpha: number, tau: number, most = MOST_ITERATIONS) {
  const head = restore.phantom(43, 3);
  const operator = restore.tomographyOperator({ shape: head.shape, views });
  const data = restore.withNoise(restore.applyOperator(operator, head), 0.01);
  const histories = METHODS.map((method) => {
    const objectives: number[] = [];
    const iterations = method === 'upn' ? (most * REFERENCE_ITERATIONS) / MOST_ITERATIONS : most;
    const options = { alpha, tau, range: [0, 1], periodic: true, method, accuracy: 0, iterations } as const;
    restore.tvLeastSquares(operator, data, { ...options, onIteration: (objective) => void objectives.push(objective) });
    return objectives;
  });
  const optimum = Math.min(...histories.flat());
  const rows = histories.map((history, index) => {
    const errors = history.slice(0, most).map((objective) => objective / optimum - 1);
    const reached = ERRORS.map((goal) => [
      `To ${goal.toExponential()}`,
      errors.findIndex((error) => error <= goal) + 1 || '–',
    ]);
    return {
      Method: METHODS[index].toUpperCase(),
      ...Object.fromEntries(reached),
      [`Error after ${most}`]: Math.min(...errors).toExponential(0),
    };
  });
  printTable(`${views} projections, α = ${alpha}, τ = ${tau.toExponential()}`, rows);
}

startThreads();
compare(37, 1, 1e-4);
compare(13, 1, 1e-4, 1400);
compare(37, 0.1, 1e-2, 100);
