<script lang="ts">
  import Minus from '@lucide/svelte/icons/minus';
  import Plus from '@lucide/svelte/icons/plus';
  import Scan from '@lucide/svelte/icons/scan';
  import Button from '../parts/Button.svelte';
  import { camera } from './camera.svelte.ts';
</script>

<div role="group" aria-label="Zoom">
  <Button kind="quiet" small icon={Minus} label="Zoom out" onclick={() => camera.zoomOut()} />
  <Button kind="quiet" small title="Show true pixels" onclick={() => camera.zoomTo(1)}>
    <span class="figures">{Math.round(100 * camera.zoom)}%</span>
  </Button>
  <Button kind="quiet" small icon={Plus} label="Zoom in" onclick={() => camera.zoomIn()} />
  <Button kind="quiet" small icon={Scan} label="Fit" aria-pressed={camera.fitted} onclick={() => camera.fit()} />
</div>

<style>
  div {
    display: flex;
    padding: 4px;
    border-radius: 10px;
    background: var(--raised);
    box-shadow: var(--shadow-small);
  }
  span {
    min-width: 34px;
  }
</style>
