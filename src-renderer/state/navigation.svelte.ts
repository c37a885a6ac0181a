export type ViewName = 'encode' | 'channels' | 'restore';

export const navigation = $state<{ view: ViewName; help?: 'manual' | 'shortcuts' }>({ view: 'encode' });
