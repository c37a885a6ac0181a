/**
 * The shape of the context model's stored weights: for each network, signed bytes in this order.
 *
 * - `INPUTS × HIDDEN` weights, in 1/48, as [pair of inputs][hidden unit][input of the pair]. An input is a state / 8. -
 * `BIAS_ROWS × HIDDEN` biases, in 1/32. A decision adds three rows: for its depth, its caller's context and its plane.
 * - `HIDDEN` output weights and an output bias, in 1/24.
 */
export const NETWORK = { count: 24, inputs: 48, hidden: 16, biasRows: 28 } as const;

/** A traced decision is its inputs, then a byte each for 2 × network + bit and for its three bias rows. */
export const TRACE_BYTES = NETWORK.inputs + 4;
