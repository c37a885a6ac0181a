/** What the menus can ask of the window. Keys are written as Electron's accelerators; `Mod` is Ctrl, or ⌘ on a Mac. */
export const COMMANDS = {
  open: { label: 'Open…', keys: 'Mod+O' },
  close: { label: 'Close Picture', keys: 'Mod+Shift+W' },
  exportDescriptions: { label: 'Export Descriptions…', keys: 'Mod+S' },
  exportReconstruction: { label: 'Export Reconstruction…', keys: 'Mod+Shift+S' },
  exportReport: { label: 'Export Report…', keys: 'Mod+Shift+E' },
  undo: { label: 'Undo', keys: 'Mod+Z' },
  redo: { label: 'Redo', keys: 'Mod+Shift+Z' },
  copyCommand: { label: 'Copy as Command', keys: 'Mod+Shift+C' },
  encode: { label: 'Encode', keys: 'Mod+Enter' },
  cancel: { label: 'Cancel', keys: 'Mod+.' },
  showEncode: { label: 'Encode', keys: 'Mod+1' },
  showChannels: { label: 'Channels', keys: 'Mod+2' },
  showRestore: { label: 'Restore', keys: 'Mod+3' },
  showLive: { label: 'Live', keys: 'Mod+4' },
  zoomIn: { label: 'Zoom In', keys: 'Mod+=' },
  zoomOut: { label: 'Zoom Out', keys: 'Mod+-' },
  zoomFit: { label: 'Fit to Window', keys: 'Mod+9' },
  zoomActual: { label: 'Actual Pixels', keys: 'Mod+0' },
  manual: { label: 'Braid Manual', keys: 'Mod+Shift+M' },
  help: { label: 'Keyboard Shortcuts', keys: 'Mod+/' },
} as const;

export type Command = keyof typeof COMMANDS;
