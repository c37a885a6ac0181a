/** Electron's security checklist, as far as it is not in the window's options or the package's fuses. */
import { app, protocol, session, type IpcMainInvokeEvent, type WebContents } from 'electron';
import type { Theme } from '../host/host.ts';
import { pageFile, SECURITY_HEADERS } from '../host/page-files.ts';

const SCHEME = 'braid';
/** A scheme of its own, since a page on `file:` could read any file. */
export const PAGE = `${SCHEME}://app/`;

/** Must be called before the app is ready. */
export function lockDown(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-redirect', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
  });
}

/** Serves the page, and denies it everything else: the network, permissions and downloads. */
export function servePage(theme: () => Theme): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const file = url.startsWith(PAGE) ? await pageFile(new URL(url).pathname.slice(1), theme()) : undefined;
    if (!file) return new Response('Not found', { status: 404, headers: SECURITY_HEADERS });
    return new Response(new Uint8Array(file.body), { headers: { ...SECURITY_HEADERS, 'content-type': file.type } });
  });
  const own = session.defaultSession;
  own.webRequest.onBeforeRequest(({ url }, decide) => decide({ cancel: !/^(braid|blob|data|devtools):/.test(url) }));
  own.setPermissionRequestHandler((_contents, _permission, decide) => decide(false));
  own.setPermissionCheckHandler(() => false);
  own.on('will-download', (event) => event.preventDefault());
  // The spelling checker would fetch its dictionaries.
  own.setSpellCheckerEnabled(false);
  if (process.platform !== 'darwin') own.setSpellCheckerLanguages([]);
}

/** Whether a message comes from Braid's own page, in the top frame of this window. */
export function isFromPage({ sender, senderFrame }: IpcMainInvokeEvent, contents: WebContents): boolean {
  return sender === contents && senderFrame === contents.mainFrame && senderFrame.url.split('#')[0] === PAGE;
}
