import { expect, test } from 'vitest';
import { addressesToShare, urlOf } from './addresses';

const adapter = (address, more = {}) => [{ address, family: 'IPv4', internal: false, ...more }];

test("all addresses are shared as the machine's own, the room's first", () => {
  const laptop = () => ({
    loopback: adapter('127.0.0.1', { internal: true }),
    unplugged: adapter('169.254.3.4'),
    virtual: adapter('172.17.0.1'),
    wireless: [...adapter('fe80::1', { family: 'IPv6' }), ...adapter('192.168.1.20')],
  });
  expect(addressesToShare('0.0.0.0', laptop)).toEqual(['192.168.1.20', '172.17.0.1', '169.254.3.4']);
  expect(addressesToShare('::', () => ({}))).toEqual(['127.0.0.1']);
  expect(addressesToShare('172.17.0.1', laptop)).toEqual(['172.17.0.1']);
  expect(urlOf('::1', 80)).toBe('http://[::1]:80/');
});
