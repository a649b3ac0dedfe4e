-- Changes that nodes must drop from their caches. Versions have no holes and rise in commit order,
-- because each is taken from the one row of the clock, which stays locked until the commit.
create table announcement_clock (
  only_row boolean primary key default true check (only_row),
  version bigint not null
);

insert into announcement_clock (version) values (0);

create table announcements (
  version bigint primary key,
  topics text[] not null
);
