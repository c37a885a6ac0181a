/** Whether a key press is meant for a field, a dialog or a shortcut. */
export function isTyping({ target, ctrlKey, metaKey, altKey, defaultPrevented }: KeyboardEvent): boolean {
  const taken = target instanceof Element && target.closest('input:not([type]), input[type=text], textarea, dialog');
  return ctrlKey || metaKey || altKey || defaultPrevented || !!taken;
}
