<!-- @component The badges of a subset's channels. -->
<script lang="ts">
  import { channelsOf, subsetName, type Subset } from '../../src-core/signal/subsets.ts';
  import ChannelBadge from './ChannelBadge.svelte';

  const { subset }: { subset: Subset } = $props();
</script>

<span role="img" aria-label={subsetName(subset)}>
  {#each channelsOf(subset) as channel (channel)}<ChannelBadge {channel} small />{/each}
</span>

<style>
  span {
    display: inline-flex;
    gap: 2px;
    vertical-align: middle;
  }
</style>
