/** Applies the turns of colour-axes.ts to signals. Call these inside `scoped`. */
import { floatsFrom } from '../kernels/memory.ts';
import { inRuns, runTasks, type Task } from '../kernels/parallel.ts';
import type { Shape } from '../signal/picture.ts';
import { turnedAxes, type ColourTurns } from './colour-axes.ts';
import type { LinearMap, Transform } from './dictionary.ts';

/** Each may work in place. */
export interface Turning {
  readonly turn: LinearMap;
  readonly turnBack: LinearMap;
}

/** Gives nothing where there is nothing to turn. */
export function turningOf({ width, height, colour }: Shape, turns: ColourTurns): Turning | undefined {
  if (colour !== 'rgb' || turns.every((turn) => turn === 0)) return undefined;
  const pixels = width * height;
  function by(rows: number[][]): LinearMap {
    const matrix = floatsFrom(rows.flat()).byteOffset;
    return (from, to) => {
      for (let first = 0; first < from.length; first += 3 * pixels) {
        const [target, source] = [to.byteOffset + 4 * first, from.byteOffset + 4 * first];
        const turn = (at: number, count: number): Task => {
          return ['rotateColours', target + 4 * at, source + 4 * at, 4 * pixels, count, matrix];
        };
        runTasks(inRuns(pixels, 1 << 15, turn));
      }
    };
  }
  const back = turnedAxes(turns);
  return { turn: by([0, 1, 2].map((axis) => back.map((row) => row[axis]))), turnBack: by(back) };
}

/** A transform that treats the three planes alike commutes with the turns, so they always come second, in place. */
export function withTurning(spatial: Transform, turning: Turning | undefined): Transform {
  if (!turning) return spatial;
  const inTurn =
    (first: LinearMap, second: LinearMap): LinearMap =>
    (from, to) => {
      first(from, to);
      second(to, to);
    };
  return {
    analyse: inTurn(spatial.analyse, turning.turn),
    synthesise: inTurn(spatial.synthesise, turning.turnBack),
    adjoint: inTurn(spatial.adjoint, turning.turn),
    inverseAdjoint: inTurn(spatial.inverseAdjoint, turning.turnBack),
    get normSquared() {
      return spatial.normSquared;
    },
  };
}
