/** The Encode view's terms of art, each in a line. */
export const TERMS = {
  channels:
    'A description is the file that travels on one channel, such as a modem or a radio. Make as many as you have channels.',
  bounds:
    'The least PSNR you accept for each number of channels received. PSNR measures closeness to the source: 30 dB is fair, 35 good, 40 excellent.',
  subsetBounds: 'A subset is the channels that arrive. Give one its own bound when some channels matter more.',
  budget:
    'All that is sent, with its parity and headers. The encoder stays just under it. A bpp is one bit for each pixel.',
  link: 'What the channels lose. A budget, or protected bounds, are designed for it, and the Channels view sends over it.',
  loss: 'The share that each channel loses in the long run: of its packets, or under the first model, of its descriptions.',
  down: 'Besides its losses, the chance that a channel is out for the whole transmission.',
  packetSize: 'The most that one packet carries. Smaller packets cost more in headers.',
  protect:
    'Adds parity: extra packets from which lost ones are rebuilt. Without it, a description decodes only up to its first lost packet.',
  confidence: 'The chance with which each bound is to hold, on the channels that are up.',
  acrossPaths:
    'On this link a whole channel is rarely lost, so one channel alone gives little. Raise Down to make each stand on its own.',
  fifthPercentile: 'The 5th percentile: one transmission in twenty is worse.',
  method:
    'Joint makes the descriptions cancel each other’s errors, and is the quicker. Sparse is the published ℓ1 method: it finds few coefficients first and rounds them afterwards.',
  dictionaries:
    'The transform that each description is coded in. They must differ for descriptions to add to each other.',
  scale:
    'Shrinks the picture until neither side is longer. On a thin link, a small picture often looks better than a blurred large one.',
  effort:
    'More effort makes smaller files, and takes longer both to encode and to decode. Fast keeps up with a camera.',
  grey: 'Encodes brightness alone.',
  levels: 'How many times the transform halves the picture.',
  weight: 'The price of this description’s size, λ in the paper. A higher weight makes it smaller than the others.',
  group: 'Frames coded together. Longer groups are smaller; shorter ones recover sooner from a loss.',
  motion: 'Follows movement between frames, which makes most clips much smaller. Auto uses it where it helps.',
  solver: 'The algorithm for the ℓ1 problem. All reach the same optimum; Convergence shows how fast.',
  schedule: 'How the dual’s smoothing shrinks as the solver closes in.',
  reweights:
    'How many times to solve again with small coefficients made dearer, for a sparser result: --reweights on the command line.',
  p: 'From 0, which seeks the fewest coefficients, to 1, the plain ℓ1 problem. It is the p of the ℓp quasi-norm.',
  tolerance:
    'How near the best possible result the solver must come, as a share of it: --tolerance on the command line.',
  gap: 'The most that the solver could still gain, as a share of its result: the duality gap. Each round sets it a new problem, so the line may rise again.',
  shortfall: 'How far the worst subset still is under its bound. At zero or less, all bounds are met.',
  kept: 'The share of the description’s coefficients that are not zero: its cardinality.',
  expected:
    'The PSNR of the mean squared error over all that may arrive. The subsets show the quality when no packet is lost, and rare bad transmissions weigh heavily, so this can be lower than all of them.',
  tradeOff:
    'At one total size, quality from all channels (central) is bought with quality from one (side). Higher and further right is better.',
} as const;
