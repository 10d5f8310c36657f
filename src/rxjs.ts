// The router's own copy of RxJS, so that a plugin needs no dependencies.
export * from 'rxjs';
