<!-- @component The reconstruction under the blocks that its descriptions cut it into. -->
<script lang="ts">
  import { subsetOf, type Subset } from '../../src-core/signal/subsets.ts';
  import { cutoutCovering, wholeOf } from '../../src-core/view/cutout.ts';
  import type { FrameSource } from '../frames/frame-source.ts';
  import Notice from '../parts/Notice.svelte';
  import SubsetBadges from '../parts/SubsetBadges.svelte';
  import type { Run } from '../state/runs.svelte.ts';
  import { Follower } from '../tasks/follower.svelte.ts';
  import { camera } from '../viewer/camera.svelte.ts';
  import { playhead } from '../viewer/playhead.svelte.ts';
  import Viewer from '../viewer/Viewer.svelte';
  import EncoderStatus from './EncoderStatus.svelte';

  const { run, received, frameSource }: { run: Run; received: Subset; frameSource: FrameSource } = $props();
  /** With more of the picture in view than this, its blocks are too small to see. */
  const MOST_PIXELS = 4e6;
  /** How long the camera and the playhead must rest, in ms. */
  const SETTLE = 120;

  const region = $derived(run.layout.width * run.layout.height <= MOST_PIXELS ? wholeOf(run.layout) : camera.visible);
  const isTooWide = $derived(region.width * region.height > MOST_PIXELS);
  const partitions = new Follower('viewPartitions', SETTLE, () => {
    if (playhead.playing || isTooWide) return undefined;
    return {
      files: [...run.files],
      slice: { cutout: cutoutCovering(run.layout, region, Infinity), start: playhead.frame, frames: 1 },
    };
  });
  /** Two grids over each other cannot be read, so this is the first of those received that has one. */
  const shown = $derived(
    partitions.outcome?.result.find(
      ({ channel, blocks }) =>
        blocks.length > 0 && received & (run.protection?.acrossPaths ? run.present : subsetOf([channel])),
    ),
  );
  const remark = $derived.by(() => {
    if (playhead.playing) return 'Pause to see the blocks.';
    if (isTooWide) return 'Zoom in to see the blocks.';
    if (partitions.outcome && !shown) return 'No description that is received uses blocks here.';
    return partitions.task.error?.message;
  });

  function outline(blocks: Int32Array): string {
    let path = '';
    for (let at = 0; at < blocks.length; at += 4)
      path += `M${blocks[at]} ${blocks[at + 1] + blocks[at + 3]}h${blocks[at + 2]}v${-blocks[at + 3]}`;
    return path;
  }
</script>

{#snippet caption()}
  {#if shown}
    {#if !run.protection?.acrossPaths}<SubsetBadges subset={subsetOf([shown.channel])} />{/if}
    <span class="soft">{shown.blocks.length / 4} blocks</span>
  {/if}
{/snippet}

{#snippet overlay()}
  {#if shown}
    {@const d = outline(shown.blocks)}
    {@const hairline = camera.density / camera.zoom}
    <svg aria-hidden="true">
      <path {d} stroke="#00000066" stroke-width={2 * hairline} />
      <path {d} stroke="#ffffffcc" stroke-width={0.75 * hairline} />
    </svg>
  {/if}
{/snippet}

<Viewer right={{ label: 'Partition', frameSource, caption }} {overlay}>
  {#if remark}<Notice>{remark}</Notice>{/if}
  <EncoderStatus />
</Viewer>

<style>
  svg {
    position: absolute;
    overflow: visible;
    fill: none;
  }
</style>
