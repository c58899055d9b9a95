export interface Disposable {
  dispose(): void;
}

/** The heap ends at 2 GiB, and batches need their share of it. */
const MAX_BUDGET = 1536 * 2 ** 20;

/** A run may hold this much whatever the others hold, so that a small one never spills for their sake. */
const ALLOWANCE = 4 * 2 ** 20;

/** The memory of all the runs in one program. */
export interface SharedBudget {
  /** A run with a larger budget of its own goes by that. */
  readonly size: number;
  readonly used: number;
  /** How many runs have wanted more than the allowance. */
  readonly holders: number;
  add(bytes: number, holders: number): void;
}

/** What one run may hold in memory, and all that must be given back when it ends. */
export class Workspace {
  private readonly limit: number;
  private used = 0;
  private isHolder = false;
  private readonly owned: Disposable[] = [];

  constructor(
    budget: number,
    private shared?: SharedBudget,
  ) {
    this.limit = Math.min(budget, MAX_BUDGET);
  }

  /** With a shared budget, this is an equal share, which changes as other runs come and go. */
  get budget(): number {
    const { limit, shared } = this;
    if (!shared) return limit;
    const share = Math.max(limit, shared.size) / (shared.holders + (this.isHolder ? 0 : 1));
    return Math.min(limit, Math.max(ALLOWANCE, Math.floor(share)));
  }

  get isHalfUsed(): boolean {
    return 2 * this.used >= this.budget;
  }

  /** How much of the budget is left, from 0 to 1. */
  get freeShare(): number {
    return 1 - this.used / this.budget;
  }

  /** Takes `size` bytes of the budget, if they are left. */
  take(size: number): boolean {
    const { limit, shared } = this;
    const wanted = this.used + size;
    if (wanted > limit) return false;
    if (shared && wanted > ALLOWANCE) {
      if (!this.isHolder) shared.add(0, 1);
      this.isHolder = true;
      if (wanted > this.budget || shared.used + size > Math.max(limit, shared.size)) return false;
    }
    this.used = wanted;
    shared?.add(size, 0);
    return true;
  }

  release(size: number): void {
    this.used -= size;
    this.shared?.add(-size, 0);
  }

  /** Disposes of `resource` when the run ends. Its `dispose` must be safe to call twice. */
  own<T extends Disposable>(resource: T): T {
    this.owned.push(resource);
    return resource;
  }

  dispose(): void {
    for (const resource of this.owned.splice(0).reverse()) resource.dispose();
    this.shared?.add(-this.used, this.isHolder ? -1 : 0);
    this.shared = undefined;
  }
}
