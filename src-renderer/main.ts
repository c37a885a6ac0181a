import '@fontsource-variable/inter/index.css';
import './styles/tokens.css';
import './styles/base.css';
import { mount } from 'svelte';
import { form } from './encode/form.svelte.ts';
import { ownPresets } from './encode/own-presets.svelte.ts';
import App from './shell/App.svelte';

await Promise.all([form.recall(), ownPresets.recall()]);
mount(App, { target: document.body });
