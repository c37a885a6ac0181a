import type { Blur } from '../../src-core/restore/operators/psf.ts';
import type { Degradation } from '../../src-core/restore/simulation/degrade.ts';
import type { HostFile } from '../../src-main/host/host.ts';
import type { RestoreRequest } from '../../src-main/jobs/restore/request.ts';
import { History } from '../state/history.svelte.ts';
import { Mask } from './mask.svelte.ts';

export type Tool = 'brush' | 'eraser' | 'hand';
export const BRUSH = { min: 1, max: 400 };

/** The settings of the Restore view, for one picture. */
export class RestoreForm {
  task = $state<RestoreRequest['task']>('denoise');
  /** Absent while it is estimated. */
  sigma = $state<number>();
  strength = $state(1);
  p = $state(1);

  blurKind = $state<Blur['kind']>('gaussian');
  /** Each starts small, since undoing more blur than there is makes a picture ring. */
  radii = $state({ gaussian: 0.5, disc: 0.7 });
  length = $state(1.5);
  angle = $state(0);
  readonly blur: Blur = $derived(
    this.blurKind === 'motion'
      ? { kind: 'motion', length: this.length, angle: this.angle }
      : { kind: this.blurKind, radius: this.radii[this.blurKind] },
  );

  readonly mask = new Mask();
  /** Stands in for the painted mask while it is there. */
  maskFile = $state.raw<HostFile>();
  tool = $state<Tool>('brush');
  /** The brush's width, in pixels of the picture. */
  brush = $state(12);
  /** Whether inpainting removes noise from the rest of the picture too. */
  denoisesToo = $state(false);

  /** Whether to damage the source first, and with how much noise for each task. */
  isTrial = $state(false);
  trialNoise = $state({ denoise: 20, deblur: 2 });
  readonly damage: Degradation | undefined = $derived.by(() => {
    if (!this.isTrial || this.task === 'inpaint') return undefined;
    return { sigma: this.trialNoise[this.task], blur: this.task === 'deblur' ? this.blur : undefined };
  });

  /** The options of the request, without its files. */
  readonly options = $derived.by(() => {
    const { task, sigma, strength } = this;
    if (task === 'denoise') return { task, sigma, strength, p: this.p };
    if (task === 'deblur') return { task, sigma, strength, blur: this.blur };
    return this.denoisesToo ? { task, sigma: sigma ?? ('auto' as const), strength } : { task };
  });

  readonly history = new History(
    () => {
      const { task, sigma, strength, p, blurKind, length, angle, maskFile, denoisesToo, isTrial } = this;
      const records = $state.snapshot({ radii: this.radii, trialNoise: this.trialNoise });
      const fields = { task, sigma, strength, p, blurKind, length, angle, maskFile, denoisesToo, isTrial, ...records };
      return { fields, strokes: this.mask.strokes };
    },
    ({ fields, strokes }) => {
      Object.assign(this, structuredClone(fields));
      this.mask.strokes = strokes;
    },
  );

  /** Whether there is anything to do. */
  readonly isReady = $derived(this.task !== 'inpaint' || this.maskFile !== undefined || !this.mask.isEmpty);
}
