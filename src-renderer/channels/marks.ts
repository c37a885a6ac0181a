/** The shapes that stand for packets. Each fate has a shape of its own, so that colour is never the only cue. */
import type { Fate, SentPacket } from '../../src-core/channel/simulation/transmit.ts';

export const FATE_NAMES: Readonly<Record<Fate, string>> = {
  used: 'Delivered',
  repaired: 'Lost and repaired',
  lost: 'Lost',
  stranded: 'Delivered in vain',
};

export function isLost(fate: Fate): boolean {
  return fate === 'lost' || fate === 'repaired';
}

/** In pixels: narrower packets run together, and narrower losses have a tick where wider ones have a cross. */
const [NARROWEST_APART, NARROWEST_CROSS] = [4, 9];

function box(x: number, y: number, width: number, height: number): string {
  return `M${x.toFixed(1)} ${y}h${width.toFixed(1)}v${height}h${(-width).toFixed(1)}z`;
}

function shapeOf(fate: Fate, x: number, width: number, height: number): string {
  const middle = height / 2;
  if (fate === 'used') return box(x, 0, width, height);
  // An outline, drawn inside the packet's place.
  if (fate === 'repaired') return box(x + 0.75, 0.75, Math.max(width - 1.5, 0), height - 1.5);
  if (fate === 'stranded') return box(x, middle - 1, width, 2);
  if (width < NARROWEST_CROSS) return `M${(x + width / 2).toFixed(1)} ${middle - 4}v8`;
  const arm = Math.min(4, width / 2 - 1.5, middle - 2);
  const left = (x + width / 2 - arm).toFixed(1);
  return `M${left} ${middle - arm}l${2 * arm} ${2 * arm}M${left} ${middle + arm}l${2 * arm} ${-2 * arm}`;
}

/** An SVG path for each fate, in a lane of this height with `scale` pixels to the second. */
export function pathsOf(
  packets: readonly Pick<SentPacket, 'from' | 'to' | 'fate'>[],
  scale: number,
  height: number,
): Record<Fate, string> {
  const paths = { used: '', repaired: '', lost: '', stranded: '' };
  let start = 0;
  packets.forEach(({ from, to, fate }, index) => {
    const apart = (to - from) * scale >= NARROWEST_APART;
    if (!apart && packets[index + 1]?.fate === fate) return;
    const left = packets[start].from * scale;
    const gap = apart ? Math.min(2, ((to - from) * scale) / 4) : 0;
    paths[fate] += shapeOf(fate, left + gap / 2, Math.max(to * scale - left - gap, 1), height);
    start = index + 1;
  });
  return paths;
}
