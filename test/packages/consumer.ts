/** A user's program, compiled against the installed package. */
import { BraidError, decode, encodePicture, psnr, type Picture } from 'braid';
import * as channel from 'braid/channel';
import { startThreads } from 'braid/node';
import * as restore from 'braid/restore';
import * as solvers from 'braid/solvers';

startThreads(2);
const samples = Uint8Array.from({ length: 64 * 48 }, (_, index) => (index * index) % 199);
const picture: Picture = { width: 64, height: 48, colour: 'grey', samples };
const { descriptions } = encodePicture(picture, { psnr: [28, 33] });
const [central] = decode(descriptions.map(({ bytes }) => bytes)).pictures();

let refusal;
try {
  // @ts-expect-error This would compile if the types were missing.
  encodePicture(picture, { psnr: 'high' });
} catch (error) {
  if (error instanceof BraidError) refusal = error.code;
}

const entries = [channel, restore, solvers].map((entry) => Object.keys(entry).length);
console.log(JSON.stringify({ psnr: psnr(picture, central), refusal, entries }));
