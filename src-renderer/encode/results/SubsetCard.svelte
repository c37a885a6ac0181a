<!-- @component A close-up of one subset's reconstruction, with its PSNR against its bound. -->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import type { Snippet } from 'svelte';
  import type { Picture } from '../../../src-core/signal/picture.ts';
  import { reveal } from '../../parts/placement.ts';
  import { formatDecibels, tidy } from '../../text/numbers.ts';
  import type { Extent } from '../../frames/frame-source.ts';
  import Still from '../../viewer/Still.svelte';

  interface Props {
    label: string;
    picture?: Picture;
    extent: Extent;
    /** In dB: what it has, and what the user asked of it. */
    psnr?: number;
    bound?: number;
    chosen: boolean;
    onchoose: () => void;
    /** Over the picture's corner. */
    children: Snippet;
  }

  const { label, picture, extent, psnr, bound, chosen, onchoose, children }: Props = $props();
</script>

<label class={{ chosen }} {@attach chosen && reveal}>
  <input type="radio" name="subset-card" checked={chosen} onclick={onchoose} />
  <span class="visually-hidden">{label}</span>
  <span class="picture">
    <Still {picture} {extent} />
    <span class="tag" aria-hidden="true">{@render children()}</span>
  </span>
  {#if psnr !== undefined}
    <span class="quality figures">
      <span class="psnr">{formatDecibels(psnr)}</span>
      {#if bound !== undefined}<span class="bound soft">
          {#if psnr >= bound}<Check size={12} strokeWidth={3} />{/if}
          <span class="word">bound</span>
          {tidy(bound, 4)}
        </span>{/if}
    </span>
  {/if}
</label>

<style>
  label {
    position: relative;
    display: flex;
    flex: 0 1 max(200px, 12vw);
    flex-direction: column;
    min-width: 76px;
    container-type: inline-size;
    line-height: 1.25;
    white-space: nowrap;
    scroll-margin-inline: 4px;
  }
  input {
    position: absolute;
    z-index: 1;
    width: 100%;
    height: 100%;
    border-radius: var(--radius);
    outline-offset: 2px;
    appearance: none;
    cursor: pointer;
  }
  .picture {
    position: relative;
    flex: 1;
    border-radius: var(--radius);
    background: var(--sunken);
    transition: box-shadow var(--quick);
  }
  label:hover .picture {
    box-shadow:
      0 0 0 2px var(--panel),
      0 0 0 4px var(--line-strong);
  }
  label.chosen .picture {
    box-shadow:
      0 0 0 2px var(--panel),
      0 0 0 4px var(--accent);
  }
  .picture:last-child {
    margin-bottom: 4px;
  }
  .tag {
    position: absolute;
    top: 4px;
    left: 4px;
    display: flex;
    padding: 2px;
    border-radius: 10px;
    background: var(--panel);
    font-size: 11px;
    font-weight: 600;
  }
  .quality {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: space-between;
    column-gap: 4px;
    margin-top: 8px;
  }
  .psnr {
    font-weight: 600;
  }
  .bound {
    display: flex;
    align-items: center;
    gap: 3px;
  }
  .bound > :global(svg) {
    color: var(--good);
  }
  @container (max-width: 90px) {
    .word {
      font-size: 0;
    }
    .word::after {
      font-size: var(--text-small);
      content: '≥';
    }
  }
</style>
