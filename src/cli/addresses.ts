/** Which address to tell people, given the one that the server listens on. */
import { isIPv6 } from 'node:net';
import { networkInterfaces } from 'node:os';

export const LOOPBACK = '127.0.0.1';

/** A room's network is most often 192.168 or 10. Virtual adapters favour 172, and 169.254 is no network at all. */
function unlikeliness(address: string): number {
  if (/^(192\.168|10)\./.test(address)) return 0;
  return address.startsWith('169.254.') ? 2 : 1;
}

/** The likeliest first. Nobody can open 0.0.0.0 itself. */
export function addressesToShare(listening: string, interfaces = networkInterfaces): string[] {
  if (listening !== '0.0.0.0' && listening !== '::') return [listening];
  const outward = Object.values(interfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ family, internal }) => family === 'IPv4' && !internal)
    .map(({ address }) => address);
  return outward.length > 0 ? outward.sort((a, b) => unlikeliness(a) - unlikeliness(b)) : [LOOPBACK];
}

export function urlOf(address: string, port: number): string {
  return `http://${isIPv6(address) ? `[${address}]` : address}:${port}/`;
}
