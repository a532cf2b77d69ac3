import { useSyncExternalStore } from 'react';

const KEY = 'stratpath.token';
const listeners = new Set<() => void>();
let isNeeded = false;

function storedToken(): string | null {
  return sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY);
}

export function authorization(token = storedToken()): Record<string, string> {
  return token === null ? {} : { authorization: `Bearer ${token}` };
}

/** Unless it is to be remembered, a token ends with its tab. */
export function storeToken(token: string, remember: boolean): void {
  (remember ? localStorage : sessionStorage).setItem(KEY, token);
  setNeeded(false);
}

/** Forgets the token, if there is one. */
export function askForToken(): void {
  sessionStorage.removeItem(KEY);
  localStorage.removeItem(KEY);
  setNeeded(true);
}

export function useIsTokenNeeded(): boolean {
  return useSyncExternalStore(subscribe, () => isNeeded);
}

function setNeeded(value: boolean): void {
  isNeeded = value;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
