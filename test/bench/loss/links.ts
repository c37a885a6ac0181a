/** Braid beside AV1 with an erasure code, in 40 packets for each image or group, on two paths. */
import { plot } from '../support/plot.ts';
import { mean, printTable } from '../support/report.ts';
import { av1Of } from './av1.ts';
import { arrivalsOn, send } from './material.ts';

const PACKETS = 40;
const LINKS = {
  '`packet`, 5%': { model: 'packet', loss: [0.05] },
  '`packet`, 20%': { model: 'packet', loss: [0.2] },
  '`burst`, 10%, 4 long': { model: 'burst', loss: [0.1], burstLength: 4 },
  '`variable`, 20%': { model: 'variable', loss: [0.2] },
  '`packet`, 5%, `--down 0.1`': { model: 'packet', loss: [0.05], down: [0.1] },
};
const DESIGN_LOSS = 0.1;
const REAL_LOSSES = [0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4];

const signed = (value: number) => `${value < 0 ? '−' : '+'}${Math.abs(value).toFixed(2)}`;
const lossy = (loss: number) => ({ model: 'packet', loss: [loss] });

async function meansOver(materials, measure) {
  const results = [];
  for (const [index, material] of materials.entries()) results.push(await measure(material, index));
  return (field: string) => mean(results.map((result) => result[field]));
}

export async function againstAv1(title: string, materials, efforts: string[]) {
  const peers = [];
  for (const material of materials) peers.push(await av1Of(material, PACKETS));
  const encode = (material, link, effort?: string) =>
    material.encode({ budget: material.budget(2, PACKETS), link, effort });

  const rows = [];
  for (const [name, link] of Object.entries(LINKS)) {
    const peer = await meansOver(materials, (material, index) => {
      const cases = arrivalsOn(material, PACKETS, link);
      return { psnr: peers[index].psnrAt(peers[index].bestFor(cases), cases) };
    });
    const row = { Link: name, 'AV1, dB': peer('psnr').toFixed(2) };
    for (const effort of efforts) {
      const braid = await meansOver(materials, async (material) => {
        const { files, protection, expectedPsnr, blackout } = await encode(material, link, effort);
        const { psnr } = (await send(material, files, link)).heard;
        const [across, parity] = [
          Number(protection.acrossPaths),
          protection.parityBytes / material.budget(2, PACKETS).bytes,
        ];
        return { psnr, across, parity, miss: Math.abs((blackout?.expectedPsnrOtherwise ?? expectedPsnr) - psnr) };
      });
      row[`Braid, \`${effort}\``] = signed(braid('psnr') - peer('psnr'));
      row['Across paths'] ??= `${Math.round(materials.length * braid('across'))} of ${materials.length}`;
      row['Parity'] ??= `${Math.round(100 * braid('parity'))}%`;
      row['Forecast off by'] ??= braid('miss').toFixed(2);
    }
    rows.push(row);
  }
  printTable(`${title}: expected PSNR, given that any packet arrives`, rows);

  const designs = [];
  for (const material of materials) designs.push(await encode(material, lossy(DESIGN_LOSS)));
  const ks = materials.map((material, index) =>
    peers[index].bestFor(arrivalsOn(material, PACKETS, lossy(DESIGN_LOSS))),
  );
  const [mismatched, lines] = [[], {}];
  for (const loss of REAL_LOSSES) {
    const psnr = await meansOver(materials, async (material, index) => {
      const cases = arrivalsOn({ ...material, trials: material.trials / 4 }, PACKETS, lossy(loss));
      return {
        'Braid, made for 10%': (
          await send({ ...material, trials: material.trials / 4 }, designs[index].files, lossy(loss))
        ).heard.psnr,
        'AV1, made for 10%': peers[index].psnrAt(ks[index], cases),
      };
    });
    const names = ['Braid, made for 10%', 'AV1, made for 10%'];
    for (const name of names) (lines[name] ??= []).push([100 * loss, psnr(name)]);
    mismatched.push({
      'Real loss': `${Math.round(100 * loss)}%`,
      ...Object.fromEntries(names.map((name) => [name, psnr(name).toFixed(2)])),
    });
  }
  printTable(`${title}: a design that meets another loss than it was made for`, mismatched);
  plot(`loss-${materials[0].playback ? 'clips' : 'images'}`, ['Packets lost, %', 'Expected PSNR, dB'], lines);
}
