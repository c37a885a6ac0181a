/**
 * The shape of the block coder's stored weights: for each network, signed bytes in this order.
 *
 * - `inputs × hidden` weights, in 1/32, input by input. An input is its byte / 16.
 * - `biasRows × hidden` biases, in 1/16. A decision adds four rows: for its situation, plane, shape and frequency.
 * - `hidden` output weights, in 1/64, and an output bias, in 1/8.
 */
export const BLOCK_NETWORK = { count: 11, inputs: 64, hidden: 32, biasRows: 136 } as const;

/** A traced decision is its inputs, then a byte for each of its four bias rows, and one for 2 × network + bit. */
export const BLOCK_TRACE_BYTES = BLOCK_NETWORK.inputs + 5;
