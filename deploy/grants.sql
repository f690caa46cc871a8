-- The least that each process needs. Create the two roles, and then, as the owner of the tables:
--
--   psql -v schema=public -v writer=backstop_writer -v reader=backstop_reader -f deploy/grants.sql
--
-- A writer can add to history, and cannot change it.
SET search_path = :"schema";

GRANT USAGE ON SCHEMA :"schema" TO :"reader", :"writer";
GRANT SELECT ON backstop_format, stored_events, commands, bulk, notes, snapshots, view_rows,
    view_tracking TO :"reader", :"writer";
GRANT INSERT ON stored_events, commands, bulk TO :"writer";
GRANT INSERT, UPDATE, DELETE ON notes, snapshots, view_rows, view_tracking TO :"writer";
