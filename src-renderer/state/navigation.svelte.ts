export type ViewName = 'encode' | 'channels' | 'live' | 'restore';

export const navigation = $state<{ view: ViewName; help?: 'manual' | 'shortcuts' }>({ view: 'encode' });
