<!-- @component A channel's colour and number. -->
<script lang="ts">
  interface Props {
    /** Counting from 1. */
    channel: number;
    /** Hollow: switched off, lost or absent. */
    off?: boolean;
    small?: boolean;
  }

  const { channel, off = false, small = false }: Props = $props();
</script>

<span class={['figures', { off, small }]} style:--colour="var(--channel-{channel})">{channel}</span>

<style>
  span {
    --size: 20px;
    display: inline-grid;
    flex: none;
    place-items: center;
    width: var(--size);
    height: var(--size);
    border-radius: 50%;
    background: var(--colour);
    color: var(--on-channel);
    font-size: 11.5px;
    font-weight: 650;
    line-height: 1;
  }
  .small {
    --size: 15px;
    font-size: 10px;
  }
  .off {
    background: none;
    box-shadow: inset 0 0 0 1.5px var(--line-strong);
    color: var(--text-soft);
  }
</style>
