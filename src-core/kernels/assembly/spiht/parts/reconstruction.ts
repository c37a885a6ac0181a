/** Small sizes are likelier than large ones, so the best guess lies below the middle of an interval. */
export const CENTRE: f32 = 0.4375;

/** The guess at a whole number of which the bits from `plane` up are `known`. */
export function centreOf(known: i32, plane: i32): f32 {
  return <f32>known + CENTRE * <f32>((1 << plane) - 1);
}
