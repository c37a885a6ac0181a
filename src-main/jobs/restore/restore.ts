import { BraidError } from '../../../src-core/errors.ts';
import { deblur, degrade, denoise, inpaint, type Restoration } from '../../../src-core/restore/index.ts';
import { isConstrained } from '../../../src-core/restore/pictures/tiled.ts';
import type { Picture } from '../../../src-core/signal/picture.ts';
import { psnrOf, squaredError } from '../../../src-core/signal/psnr.ts';
import { readImage } from '../../media/read/open.ts';
import { greyToRgb } from '../../media/pixels.ts';
import { checkImageOutput, writeImage } from '../../media/write/image.ts';
import type { JobContext } from '../runtime/job.ts';
import { isNpy, readArray, readRealNpy } from './arrays.ts';
import type { DegradeRequest, RestoreRequest, RestoreResult } from './request.ts';

const STAGES = { denoise: 'denoising', inpaint: 'inpainting', deblur: 'deblurring' };

const meanSquaredError = (a: Picture, b: Picture): number => squaredError(a.samples, b.samples) / a.samples.length;

async function readReference(path: string, picture: Picture, context: JobContext): Promise<Picture> {
  const reference = await readImage(path, { gray: picture.colour === 'grey' }, (message) => context.warn(message));
  if (reference.width !== picture.width || reference.height !== picture.height) {
    const sizes = `${reference.width}×${reference.height} pixels, but the picture is ${picture.width}×${picture.height}`;
    throw new BraidError('input', `The reference is ${sizes}. They must be the same size.`, 'reference');
  }
  return picture.colour === 'rgb' ? greyToRgb(reference) : reference;
}

async function perform(
  picture: Picture,
  request: RestoreRequest,
  context: JobContext,
): Promise<Restoration & { filled?: number }> {
  const onProgress = (fraction: number): void => context.progress({ stage: STAGES[request.task], fraction });
  if (request.task === 'inpaint') {
    const mask = isNpy(request.mask)
      ? readRealNpy(request.mask)
      : await readImage(request.mask, {}, (message) => context.warn(message));
    const inpainted = inpaint(picture, mask, { ...request, onProgress });
    if (inpainted.filled === 0) context.warn('The mask marks no pixels. Paint the ones to fill white, on black.');
    return inpainted;
  }
  const options = { ...request, sigma: request.sigma === 'auto' ? undefined : request.sigma, onProgress };
  if (request.task === 'denoise') return denoise(picture, options);
  if (request.blur && !request.psf) return deblur(picture, request.blur, options);
  if (request.psf && !request.blur) return deblur(picture, await readArray(request.psf, true, context), options);
  throw new BraidError('settings', 'Deblurring needs either a blur or a point spread function, and not both.', 'blur');
}

/** Denoises, inpaints or deblurs an image. */
export async function restore(request: RestoreRequest, context: JobContext): Promise<RestoreResult> {
  checkImageOutput(request.output, request.force);
  context.progress({ stage: 'reading' });
  const source = await readImage(request.input, request, (message) => context.warn(message));
  const reference =
    request.reference === undefined ? undefined : await readReference(request.reference, source, context);

  const { picture, sigma, iterations, converged, filled } = await perform(source, request, context);
  if (!converged && isConstrained(request)) {
    context.warn(`The duality gap was still above its goal after ${iterations} iterations.`);
  }
  context.progress({ stage: 'writing', fraction: 1 });
  await writeImage(request.output, picture, request);

  const { width, height, colour } = picture;
  const psnr = reference && {
    before: psnrOf(meanSquaredError(reference, source)),
    after: psnrOf(meanSquaredError(reference, picture)),
  };
  const change = Math.sqrt(meanSquaredError(source, picture));
  return { file: request.output, width, height, colour, sigma, iterations, change, filled, psnr };
}

/** Blurs an image and adds noise to it. */
export async function degradeImage(request: DegradeRequest, context: JobContext): Promise<void> {
  context.progress({ stage: 'preparing' });
  const picture = await readImage(request.input, request, (message) => context.warn(message));
  await writeImage(request.output, degrade(picture, request));
}
