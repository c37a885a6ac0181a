export type ViewName = 'encode' | 'channels' | 'restore';

export const navigation = $state<{ view: ViewName; help: boolean }>({ view: 'encode', help: false });
