-- What the comparison reads. models/staging/sources.yml describes these tables.
create table raw.cut (name varchar, as_of date, source varchar, digest varchar, last_round integer);

create table raw.cut_variables (
    name varchar, title varchar, field varchar, code varchar, form varchar, role varchar, label varchar,
    data_type varchar, field_type varchar, validation varchar, choices varchar, minimum varchar, maximum varchar,
    branching_logic varchar, calculation varchar, is_required boolean, is_time_invariant boolean, is_identifier boolean
);

create table raw.cut_rows (
    row_number integer, record_id varchar, id_at_site varchar, site varchar, event varchar, standard_event varchar,
    repeating_form varchar, instance integer, is_instance_counted boolean
);

create table raw.cut_values (value_number integer, variable varchar, value varchar, label varchar, standard varchar);

create table raw.cut_cells (row_number integer, value_number integer);

create table raw.cut_open_issues (issue_id varchar);

create table raw.earlier_exports (
    position integer, source varchar, as_of date, digest varchar, n_records bigint, n_rows bigint,
    recent_dates date[], recent_titles varchar[], titles varchar[]
);

create table raw.study_file (content blob);
