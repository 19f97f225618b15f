// Runs before the first paint, so that a dark page never flashes white. src/ui/features/stage/theme.ts takes over.
{
  let theme = /[#&]view\.theme=(light|dark)(&|$)/.exec(location.hash)?.[1];
  try {
    theme ??= localStorage.getItem('fedrela-lab.theme.v1');
  } catch {
    // Where storage is refused, the system decides.
  }
  const isDark =
    theme === 'dark' || (theme !== 'light' && matchMedia('(prefers-color-scheme: dark)').matches);
  document.documentElement.dataset.theme = isDark ? 'dark' : 'light';
}
