-- Format 1 of the query history. This file is released: a later format adds history_v2.sql, which migrates this one.
-- `step` numbers the commands that wrote, and so orders rounds, answers and resolutions within a day.
create schema history;

create table history.format (version integer);
insert into history.format values (1);

create table history.study (source varchar, name varchar, project_id varchar, fields varchar[]);

create table history.rounds (round integer, step integer, sent_on date);

create table history.queries (
    query_id varchar, issue_id varchar, record_id varchar, site varchar, event varchar, event_label varchar,
    form varchar, form_label varchar, instance integer, field varchar, check_id varchar, message varchar,
    has_row boolean, first_sent_on date
);

create table history.sendings (query_id varchar, round integer, value varchar, status varchar);

create table history.answers (
    answer_id varchar, step integer, received_on date, file_name varchar, line integer,
    query_id varchar, round integer, date_query date, record_id varchar, form varchar, event varchar, message varchar,
    corrected integer, cc_conclusion integer, answered_on date, site_note varchar, cc_note varchar
);

create table history.answer_links (answer_id varchar, issue_id varchar, round integer, value varchar);

create table history.resolutions (issue_id varchar, step integer, resolved_on date);
