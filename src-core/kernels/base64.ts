export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const characters = atob(text);
  const binary = new Uint8Array(characters.length);
  for (let i = 0; i < characters.length; i++) binary[i] = characters.charCodeAt(i);
  return binary;
}
