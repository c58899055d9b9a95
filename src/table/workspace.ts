export interface Disposable {
  dispose(): void;
}

/** The heap ends at 2 GiB, and batches need their share of it. */
const MAX_BUDGET = 1536 * 2 ** 20;

/** What one run may hold in memory, and all that must be given back when it ends. */
export class Workspace {
  readonly budget: number;
  private used = 0;
  private readonly owned: Disposable[] = [];

  constructor(budget: number) {
    this.budget = Math.min(budget, MAX_BUDGET);
  }

  /** Takes `size` bytes of the budget, if they are left. */
  take(size: number): boolean {
    if (this.used + size > this.budget) return false;
    this.used += size;
    return true;
  }

  release(size: number): void {
    this.used -= size;
  }

  /** Disposes of `resource` when the run ends. Its `dispose` must be safe to call twice. */
  own<T extends Disposable>(resource: T): T {
    this.owned.push(resource);
    return resource;
  }

  dispose(): void {
    for (const resource of this.owned.splice(0).reverse()) resource.dispose();
  }
}
