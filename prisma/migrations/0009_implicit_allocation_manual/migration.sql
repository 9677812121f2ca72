-- A product has implicit allocation once any of its contracts has had a transport capacity.
UPDATE "products" SET "hasImplicitAllocation" = true
WHERE "id" IN (
    SELECT "productId" FROM "instruments"
    WHERE "id" IN (SELECT "fromId" FROM "transport_capacities" UNION SELECT "toId" FROM "transport_capacities")
);
