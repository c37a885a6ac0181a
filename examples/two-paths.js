import { decode } from 'braid';

const given = new URLSearchParams(location.search).getAll('from');
const addresses = given.length > 0 ? given : ['../out/coffee.1of2.braid', '../out/coffee.2of2.braid'];
const [form, status, canvas] = ['form', '[role=status]', 'canvas'].map((selector) => document.querySelector(selector));

/** As much of a file as comes. The beginning of a description is a coarser description. */
async function fetchSome(address, signal) {
  const chunks = [];
  try {
    const response = await fetch(address, { signal });
    const reader = response.body.getReader();
    for (let chunk; response.ok && (chunk = (await reader.read()).value);) chunks.push(chunk);
  } catch {
    // The path went down.
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** Draws a grey or RGB picture. */
function draw({ width, height, colour, samples }) {
  const image = new ImageData(width, height);
  for (let i = 0; i < image.data.length; i++) {
    const [pixel, channel] = [i >> 2, i & 3];
    image.data[i] = channel === 3 ? 255 : samples[colour === 'rgb' ? 3 * pixel + channel : pixel];
  }
  Object.assign(canvas, { width, height, hidden: false });
  canvas.getContext('2d').putImageData(image, 0, 0);
}

let transmission;

function transmit() {
  transmission?.abort();
  const { signal } = (transmission = new AbortController());
  const arrived = [];
  canvas.hidden = true;
  status.textContent = 'Nothing has arrived.';
  addresses.forEach(async (address, path) => {
    if (form.elements[path]?.checked === false) return;
    const bytes = await fetchSome(address, signal);
    if (signal.aborted || bytes.length === 0) return;
    try {
      const decoding = decode([...arrived, bytes]);
      arrived.push(bytes);
      const [picture] = decoding.pictures();
      draw(picture);
      status.textContent = [
        `Received ${decoding.received.join(' and ')} of ${decoding.channels}.`,
        ...decoding.warnings,
      ].join(' ');
    } catch (error) {
      if (arrived.length === 0) status.textContent = error.message;
    }
  });
}

form.addEventListener('change', transmit);
transmit();
