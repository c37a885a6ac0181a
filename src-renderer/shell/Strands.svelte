<!-- @component Three channels, plaited. -->
<script lang="ts">
  const CROSSINGS = 6;
  const [STEP, LANE, INSET] = [34, 16, 6];

  /** At each crossing an outer strand, from the top and the bottom in turn, passes over the middle one. */
  function plait(): { channel: number; path: string }[] {
    const lanes = [1, 2, 3];
    return Array.from({ length: CROSSINGS }, (_, crossing) => {
      const outer = crossing % 2 === 0 ? 0 : 2;
      const [left, middle] = [INSET + crossing * STEP, INSET + (crossing + 0.5) * STEP];
      const curves = [
        [2 - outer, 2 - outer],
        [1, outer],
        [outer, 1],
      ].map(([from, to]) => {
        const [start, end] = [INSET + from * LANE, INSET + to * LANE];
        return {
          channel: lanes[from],
          path: `M${left} ${start}C${middle} ${start} ${middle} ${end} ${left + STEP} ${end}`,
        };
      });
      [lanes[1], lanes[outer]] = [lanes[outer], lanes[1]];
      return curves;
    }).flat();
  }
</script>

<svg width={2 * INSET + CROSSINGS * STEP} height={2 * (INSET + LANE)} fill="none" aria-hidden="true">
  {#each plait() as { channel, path }, index (index)}
    <path d={path} stroke="var(--panel)" stroke-width="12" />
    <path d={path} stroke="var(--channel-{channel})" stroke-width="6" stroke-linecap="round" />
  {/each}
</svg>
