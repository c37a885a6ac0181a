<!-- @component The empty window: what Braid does, and the ways to give it something. -->
<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import { live } from '../live/live.svelte.ts';
  import Button from '../parts/Button.svelte';
  import JobStatus from '../parts/JobStatus.svelte';
  import Notice from '../parts/Notice.svelte';
  import { navigation } from '../state/navigation.svelte.ts';
  import { openFiles, opening, openSource, pickFiles } from '../state/opening.ts';
  import Strands from './Strands.svelte';

  const MOST_RECENT = 4;

  function listen(): void {
    if (live.mode !== 'listen') live.clear();
    live.mode = 'listen';
    navigation.view = 'live';
  }
</script>

<div class="welcome">
  <div class="column">
    <h2>Pictures that survive a lost channel</h2>
    <p class="lead">
      Braid splits an image or a clip into descriptions, one for each channel. <br />Any of them decodes alone, and
      together they decode better.
    </p>

    <div class="zone">
      <Strands />
      <p>Drop an image, a clip or <strong>.braid</strong> files here, or paste a picture</p>
      {#if opening.running}
        <JobStatus stage="Opening" oncancel={() => opening.cancel()} />
      {:else}
        <div class="ways">
          <Button kind="primary" onclick={() => pickFiles()}>Open a file…</Button>
          <Button kind="quiet" onclick={listen}>Listen for a stream</Button>
        </div>
      {/if}
      {#if opening.error}<Notice kind="error">{opening.error.message}</Notice>{/if}
    </div>

    {#await host.samples() then samples}
      <h3 class="soft">Or try a sample</h3>
      <ul class="samples">
        {#each samples as { file, title, credit, kind, thumbnail } (file.handle)}
          <li>
            <button type="button" title={credit} onclick={() => openSource(file)}>
              <img src={thumbnail} alt="" />
              <span>
                {title}{#if kind === 'clip'}<span class="soft"><Play size={11} /> Clip</span>{/if}
              </span>
            </button>
          </li>
        {/each}
      </ul>
    {/await}

    {#await host.recent() then recent}
      {#if recent.length > 0}
        <div class="recent">
          <h3 class="soft">Recent</h3>
          {#each recent.slice(0, MOST_RECENT) as files, index (index)}
            <Button kind="quiet" small title={files[0].location} onclick={() => openFiles(files)}>
              <span>{files[0].name}</span>
              {files.length > 1 ? `+${files.length - 1}` : ''}
            </Button>
          {/each}
        </div>
      {/if}
    {/await}
  </div>
</div>

<style>
  .welcome {
    display: grid;
    height: 100%;
    padding: 0 24px 40px;
    overflow: auto;
  }
  .column {
    width: min(100%, clamp(600px, 40vw, 740px));
    margin: auto;
    text-align: center;
  }
  h2 {
    font-size: clamp(26px, 3.6vh, 34px);
    font-weight: 650;
    letter-spacing: -0.025em;
  }
  .lead {
    margin-top: 4px;
    color: var(--text-soft);
    font-size: 15px;
  }
  .zone {
    --control-height: 34px;
    display: grid;
    justify-items: center;
    gap: 14px;
    margin: clamp(20px, 3.5vh, 40px) 0;
    padding: clamp(20px, 4vh, 52px) 24px;
    border: 1.5px dashed var(--line-strong);
    border-radius: 18px;
    font-size: 14px;
  }
  .zone > :global(.notice) {
    text-align: left;
  }
  .ways {
    display: flex;
    gap: 8px;
  }
  strong {
    font-weight: 600;
  }
  .samples {
    display: flex;
    gap: 16px;
    margin-top: 10px;
  }
  .samples li {
    flex: 1;
  }
  .samples button {
    display: grid;
    gap: 6px;
    width: 100%;
    border-radius: var(--radius-large);
    outline-offset: 3px;
    font-weight: 550;
  }
  .samples span {
    display: flex;
    align-items: center;
    justify-content: center;
    gap: 8px;
  }
  .samples .soft {
    gap: 3px;
    font-weight: 400;
  }
  img {
    width: 100%;
    border-radius: var(--radius-large);
    aspect-ratio: 16 / 10;
    object-fit: cover;
    object-position: top;
    transition:
      translate var(--quick),
      box-shadow var(--quick);
  }
  button:hover img {
    box-shadow: var(--shadow-large);
    translate: 0 -2px;
  }
  .recent {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: center;
    gap: 4px;
    margin-top: 16px;
  }
  .recent span {
    max-width: 130px;
    overflow: hidden;
    color: var(--text);
    text-overflow: ellipsis;
  }
</style>
