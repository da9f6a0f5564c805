-- Loads the made-up CSV files into PostgreSQL. Run it with psql, in the folder that holds them.
CREATE TABLE users (id integer PRIMARY KEY, country text, plan text, joined date);
CREATE TABLE orders (user_id integer, amount numeric, at timestamptz);
CREATE TABLE events (user_id integer, kind text, page text, at timestamptz);
\copy users FROM 'users.csv' CSV HEADER
\copy orders FROM 'orders.csv' CSV HEADER
\copy events FROM 'events.csv' CSV HEADER
ANALYZE;
