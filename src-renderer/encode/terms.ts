/** The Encode view's terms of art, each in a line. */
export const TERMS = {
  channels:
    'The paths that your picture travels by. Each carries one description: a file that decodes alone, and better together with others.',
  bounds:
    'The least PSNR you accept for each number of channels received. PSNR measures closeness to the source: 30 dB is fair, 35 good, 40 excellent.',
  subsetBounds: 'A subset is the channels that arrive. Give one its own bound when some channels matter more.',
  bpp: 'Bits per pixel, for all descriptions together. The encoder stays just under it and chooses the bounds.',
  loss: 'The chance that a description does not arrive. The higher it is, the more each is made to stand alone.',
  method:
    'Joint makes the descriptions cancel each other’s errors, for smaller files sooner. Sparse is the published ℓ1 method: it finds few coefficients first and rounds them afterwards.',
  dictionaries:
    'The transform that each description is coded in. They must differ for descriptions to add to each other.',
  grey: 'Encodes brightness alone.',
  levels: 'How many times the transform halves the picture.',
  weight: 'The price of this description’s size, λ in the paper. A higher weight makes it smaller than the others.',
  group: 'Frames coded together. Longer groups are smaller; shorter ones recover sooner from a loss.',
  motion: 'Follows movement between frames, which makes most clips much smaller. Auto uses it where it helps.',
  solver: 'The algorithm for the ℓ1 problem. All reach the same optimum; Convergence shows how fast.',
  schedule: 'How the dual’s smoothing shrinks as the solver closes in.',
  reweights: 'How many times to solve again with small coefficients made dearer, for a sparser result.',
  p: 'Reweights towards the ℓp quasi-norm: 1 is plain ℓ1, and 0 counts coefficients.',
  tolerance: 'The duality gap at which the solver stops, as a share of the objective.',
  gap: 'The duality gap is a proven limit on how far the ℓ1 solver still is from the optimum, as a share of the objective. Each reweighting raises it again.',
  shortfall: 'By how much the worst subset still misses its bound. At or under zero, all bounds are met.',
  kept: 'The share of the description’s coefficients that are not zero: its cardinality.',
  expected: 'The PSNR of the mean squared error over all that may arrive, at the loss rate that you gave.',
  tradeOff:
    'At one total size, quality from all channels (central) is bought with quality from one (side). Higher and further right is better.',
} as const;
