/**
 * Gives a request the body of `carrier`. Not every browser can make a request from a stream, and those that can would
 * drop some of its headers.
 */
export function withBodyOf(carrier: Response, request: Request): Request {
  const define = (name: string, how: PropertyDescriptor): Request =>
    Object.defineProperty(request, name, { ...how, configurable: true });
  for (const method of ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text'] as const)
    define(method, { value: () => carrier[method]() });
  for (const field of ['body', 'bodyUsed'] as const) define(field, { get: () => carrier[field] });
  const copy = ({ url, method, headers }: Request): Request =>
    Object.defineProperty(new Request(url, { method }), 'headers', { value: new Headers(headers) });
  return define('clone', { value: () => withBodyOf(carrier.clone(), copy(request)) });
}
