-- One row a desk. Putting a parcel locks it until the commit, so positions are committed in their order.
CREATE TABLE IF NOT EXISTS pricedesk.desk (
    id text PRIMARY KEY,
    parcels bigint NOT NULL
);

CREATE TABLE IF NOT EXISTS pricedesk.parcel (
    desk text NOT NULL,
    position bigint NOT NULL,
    name text COLLATE "C" NOT NULL UNIQUE,
    bytes bytea NOT NULL,
    PRIMARY KEY (desk, position)
);
