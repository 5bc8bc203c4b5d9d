import type { Database } from './database.js'
import type { ShopSettings } from './settings.js'

export interface Pet {
  readonly name: string
  readonly price: number
}

export interface Receipt {
  readonly customer: string
  readonly total: string
}

export class SoldOut extends Error {}

export class PetRepository {
  constructor(readonly db: Database) {}

  async createTables(): Promise<void> {
    await this.db.query('create table if not exists pets (name text primary key, price int not null, owner text)')
    await this.db.query("insert into pets values ('Rex', 120), ('Tom', 80), ('Nemo', 15) on conflict do nothing")
  }

  forSale(): Promise<Pet[]> {
    return this.db.query('select name, price from pets where owner is null order by name')
  }

  sold(): Promise<Array<Pet & { readonly owner: string }>> {
    return this.db.query('select name, price, owner from pets where owner is not null order by name')
  }

  async sell(name: string, owner: string): Promise<Pet> {
    const [pet] = await this.db.query<Pet>(
      'update pets set owner = $2 where name = $1 and owner is null returning name, price',
      name,
      owner,
    )
    if (!pet) throw new SoldOut(`${name} is not for sale`)
    return pet
  }
}

export class ShopService {
  constructor(
    readonly pets: PetRepository,
    readonly settings: ShopSettings,
  ) {}

  list(): Promise<Pet[]> {
    return this.pets.forSale()
  }

  sales(): Promise<Pet[]> {
    return this.pets.sold()
  }

  /** Sells all of the pets or, thanks to the transaction around it, none. */
  async buy(customer: string, names: string[]): Promise<Receipt> {
    let total = 0
    for (const name of names) total += (await this.pets.sell(name, customer)).price
    return { customer, total: `${total} ${this.settings.currency}` }
  }
}

/** One request. */
export class Visit {
  constructor(
    readonly customer: string,
    readonly shop: ShopService,
  ) {}

  browse(): Promise<Pet[]> {
    return this.shop.list()
  }

  buy(names: string[]): Promise<Receipt> {
    return this.shop.buy(this.customer, names)
  }
}
