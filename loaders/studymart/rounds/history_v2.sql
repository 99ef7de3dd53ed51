-- From format 1 of the query history to format 2. This file is released: a later format adds history_v3.sql.
-- Format 1 did not keep who did what, so its steps have no row in `steps`, and what it did not know stays NULL.
update history.format set version = 2;

alter table history.study add column history_id varchar;
update history.study set history_id = replace(cast(uuid() as varchar), '-', '');

-- `done_at` is in UTC.
create table history.steps (step integer, command varchar, done_by varchar, done_at timestamp, reason varchar);

-- NULL is every site, and '' stands for the patients without one.
alter table history.rounds add column sites varchar[];

create table history.undos (round integer, step integer);

create table history.sheets (round integer, site varchar, file_name varchar, sha256 varchar);

-- `round` gave the query its id, and is NULL where another tool did. An issue has a second row only after an undo.
alter table history.queries add column round integer;
alter table history.queries add column rule_key varchar;
update history.queries set
    round = (select min(round) from history.sendings where sendings.query_id = queries.query_id and status = 'new'),
    rule_key = case when starts_with(check_id, 'rule:') then check_id[6:] end;

-- What the site's sheet said. The status `withdrawn` marks a row that told the site so, and asked nothing.
alter table history.sendings add column site varchar;
alter table history.sendings add column message varchar;
alter table history.sendings add column masked_value varchar;
alter table history.sendings add column status_note varchar;
alter table history.sendings add column thread varchar;
update history.sendings set site = queries.site, message = queries.message
from history.queries where sendings.query_id = queries.query_id;

-- The two `other_` columns hold what was written in place of one of the choices.
alter table history.answers add column other_answer varchar;
alter table history.answers add column other_conclusion varchar;
alter table history.answers add column concluded_on date;
alter table history.answers add column site_signature varchar;
alter table history.answers add column cc_signature varchar;

-- `decision` is hold, release or withdraw. The issue is described here, as it may never become a query.
create table history.decisions (
    step integer, decision varchar, issue_id varchar, record_id varchar, site varchar, event_label varchar,
    form_label varchar, instance integer, field varchar, check_id varchar, message varchar,
    value varchar, masked_value varchar
);

create table history.own_queries (
    step integer, issue_id varchar, record_id varchar, site varchar, event varchar, event_label varchar,
    form varchar, form_label varchar, instance integer, field varchar, message varchar, has_row boolean,
    value varchar, masked_value varchar
);

-- A row for each new name or logic of a rule. `rule_key` stays, and is what the ids of its issues are made from.
create table history.rules (step integer, rule_key varchar, rule_id varchar, form varchar, logic varchar);
insert into history.rules
select 0, rule_key, rule_key, min(form), null from history.queries where rule_key is not null group by rule_key;

-- Ids and round numbers of a history that `restore` replaced. They may have reached a site, so they stay taken.
create table history.retired (query_id varchar, round integer);
