import { app, ipcMain, nativeTheme, type BrowserWindow, type IpcMainInvokeEvent } from 'electron';
import { answer, replyWith, theme, type Reply } from '../host/calls.ts';
import { failureOf } from '../jobs/runtime/failure.ts';
import type { Status, Theme } from '../host/host.ts';
import { Session, type Notice, type Services } from '../host/session.ts';
import { CHANNELS } from './bridge.ts';
import { Dialogs } from './dialogs.ts';
import { enableCommands, showMenu } from './menu.ts';
import { DesktopPage, type Surroundings } from './page.ts';
import { RecentFiles } from './recent.ts';
import { isFromPage, PAGE, servePage } from './security.ts';
import { createWindow } from './window.ts';

const AT_REST: Status = { enabled: [], unexported: false };

/** The one window, and what ties its page to the menus and the system. */
export class DesktopApp implements Surroundings {
  readonly dialogs: Dialogs;
  readonly recent: RecentFiles;
  private readonly window: BrowserWindow;
  private page: DesktopPage;
  private listening = false;
  private unopened: readonly string[] = [];
  private status = AT_REST;

  constructor(private readonly services: Services) {
    nativeTheme.themeSource = services.preferences.get('theme', theme) ?? 'system';
    servePage(() => nativeTheme.themeSource);
    this.recent = new RecentFiles(services.preferences, () => this.refreshMenu());
    this.refreshMenu();
    this.window = createWindow(services.preferences);
    this.dialogs = new Dialogs(this.window, services.preferences);
    this.page = this.newPage();

    this.handle(CHANNELS.call, (name, argument) => answer(this.page.calls, name, argument));
    this.handle(CHANNELS.drop, (file) => replyWith(() => this.page.drop(file as never)));
    this.window.on('close', (event) => {
      if (!this.status.unexported) return;
      event.preventDefault();
      void this.dialogs.mayDiscard().then((discard) => discard && this.closeNow());
    });
    this.window.webContents.on('render-process-gone', (_event, { reason }) => {
      if (reason !== 'clean-exit') void this.recover();
    });
    void this.window.loadURL(PAGE);
  }

  /** Brings the window forward, and hands it files as soon as it listens. */
  open(paths: readonly string[]): void {
    if (this.window.isMinimized()) this.window.restore();
    if (this.window.isVisible()) this.window.focus();
    this.unopened = this.listening ? [] : [...this.unopened, ...paths];
    if (!this.listening || paths.length === 0) return;
    const { session } = this.page;
    session.files.grantAll(paths).then(
      (files) => session.notify({ type: 'open', files }),
      (error) => this.dialogs.tell(failureOf(error).message),
    );
  }

  closeNow(): void {
    if (!this.window.isDestroyed()) this.window.destroy();
  }

  ready(): void {
    // A second call comes from a page that was loaded again, and has lost its handles.
    if (this.listening) this.replacePage();
    this.listening = true;
    if (this.unopened.length > 0) this.open(this.unopened);
  }

  setStatus(status: Status): void {
    this.status = status;
    enableCommands(status.enabled);
    this.window.setProgressBar(status.progress === undefined ? -1 : Math.min(Math.max(status.progress, 0), 1));
    this.window.setDocumentEdited(status.unexported);
  }

  setTheme(choice: Theme): void {
    nativeTheme.themeSource = choice;
    this.services.preferences.set('theme', choice);
    this.refreshMenu();
  }

  private handle(channel: string, reply: (...values: unknown[]) => Promise<Reply>): void {
    ipcMain.handle(channel, (event: IpcMainInvokeEvent, ...values) => {
      if (this.window.isDestroyed() || !isFromPage(event, this.window.webContents)) throw new Error('Refused.');
      return reply(...values);
    });
  }

  private newPage(): DesktopPage {
    const session: Session = new Session(
      this.services,
      (notice: Notice) => {
        if (this.page.session === session && !this.window.isDestroyed())
          this.window.webContents.send(CHANNELS.notice, notice);
      },
      (addresses) => this.dialogs.mayUse(addresses),
    );
    return new DesktopPage(session, this);
  }

  private replacePage(): void {
    void this.page.session.close();
    this.page = this.newPage();
    this.listening = false;
    this.setStatus(AT_REST);
  }

  private async recover(): Promise<void> {
    if (this.window.isDestroyed()) return;
    this.replacePage();
    await this.dialogs.tell('The window stopped unexpectedly, perhaps for lack of memory. It will start again.');
    if (!this.window.isDestroyed()) await this.window.loadURL(PAGE).catch(() => app.quit());
  }

  private refreshMenu(): void {
    showMenu({
      enabled: this.status.enabled,
      recent: this.recent.list(),
      theme: nativeTheme.themeSource,
      command: (command) => this.page.session.notify({ type: 'command', command }),
      open: (paths) => this.open(paths),
      clearRecent: () => this.recent.clear(),
      setTheme: (choice) => {
        this.setTheme(choice);
        this.page.session.notify({ type: 'theme', theme: choice });
      },
    });
  }
}
