-- The tables that the loaders fill. models/staging/sources.yml describes them.
create schema raw;

create table raw.study (
    name varchar, source varchar, as_of date, date_order varchar, requires_all boolean,
    includes_absent_forms boolean, server_url varchar, server_version varchar, project_id varchar,
    is_as_of_stated boolean, load_id varchar, step integer
);

create table raw.inputs (name varchar, sha256 varchar, n_bytes bigint);

create table raw.files (
    file_id integer, name varchar, layout_id integer, column_offset integer,
    file_number integer, row_offset integer, declares_columns boolean, has_label_titles boolean, lists_patients boolean
);

create table raw.columns (
    column_id integer, file_id integer, title varchar, latin_title varchar, role varchar,
    dictionary_row integer, variable varchar, field varchar, code varchar, form varchar, export_order integer,
    key_part varchar, key_position integer, holds_dates boolean, keeps_name boolean, question varchar,
    sheet varchar, is_per_patient boolean
);

-- Left to choose, DuckDB may try a dictionary on whole rows, which is slow and saves nothing.
create table raw.rows (source_row_id integer, file_id integer, line integer, cells varchar using compression zstd);

create table raw.na_files (
    file_number integer, file_name varchar, n_forms integer, has_statuses boolean, has_events boolean
);

create table raw.na_columns (file_number integer, place integer, field varchar, form varchar);

create table raw.na_rows (file_number integer, row_number integer, quoted_places integer[], entered_forms varchar[]);

create table raw.report_rows (
    file_number integer, file_name varchar, row_number integer, record varchar, event varchar,
    repeat_instrument varchar, repeat_instance varchar, forms varchar[]
);

create table raw.report_repeats (file_number integer, event varchar, form varchar, position integer, is_exported boolean);

create table raw.seen_repeats (event varchar, repeat_instrument varchar);

create table raw.key_spellings (role varchar, spelling varchar, name varchar);

create table raw.audit_dictionary (
    dictionary_row integer, name varchar, domain varchar, category varchar, data_type varchar,
    instrument varchar, description varchar, choices varchar, is_identifier boolean
);

create table raw.fields (
    field varchar, form varchar, field_type varchar, label varchar, original_label varchar, note varchar,
    validation varchar, branching_logic varchar, calculation varchar, max_checked integer,
    is_identifier boolean, is_required boolean, is_hidden boolean, takes_missing_codes boolean, telling_label varchar
);

create table raw.choices (
    field varchar, position integer, code varchar, label varchar, original_label varchar, is_exclusive boolean
);

create table raw.missing_codes (code varchar, label varchar);

create table raw.forms (form varchar, label varchar, position integer);

create table raw.events (
    event varchar, label varchar, position integer, arm integer, arm_label varchar, event_id varchar,
    day integer, days_before integer, days_after integer, is_always_expected boolean, has_listed_forms boolean
);

create table raw.designations (event varchar, form varchar);

create table raw.repeats (event varchar, form varchar);

create table raw.sites (site varchar, label varchar, group_id varchar);

create table raw.group_members (
    field varchar, form varchar, table_name varchar, column_name varchar, repetitions integer[], group_names varchar[]
);

create table raw.study_settings (
    time_invariant varchar[], identifiers varchar[], adverse_event_forms varchar[], required_fields varchar[],
    required_forms varchar[], visit_numbers varchar[], start_field varchar, visit_dates varchar[],
    visit_events varchar[], other_events varchar[], exit_fields varchar[], deidentify_keep varchar[],
    deidentify_drop varchar[], deidentify_birth_date varchar, ignored_by_signals varchar[], backup_folder varchar,
    backup_home varchar, dictionary_fields varchar[], sql_checks varchar[]
);

create table raw.table_shape (
    has_undeclared_rows boolean, is_log boolean, site_may_be_key boolean, has_assumed_visit_date boolean,
    key_lines varchar[]
);

create table raw.blind_spots (unshown_fields varchar[], guessed_fields varchar[], unshown_forms varchar[]);

create table raw.doubtful_na (doubtful_na_fields varchar[]);

create table raw.domain_patterns (domain varchar, pattern varchar);

create table raw.limits (field varchar, origin varchar, minimum varchar, maximum varchar, instrument varchar);

create table raw.doubtful_limits (field varchar, side varchar, written varchar);

create table raw.checks (check_id varchar, is_on boolean, forms varchar[], fields varchar[], message varchar);

create table raw.largest_changes (field varchar, amount double, is_share boolean);

create table raw.signals (signal varchar, is_on boolean, amber double, red double, min_data integer);

create table raw.rules (
    rule_id varchar, form varchar, event varchar, field varchar, message varchar, reads_only_exported_fields boolean,
    logic varchar
);

-- A blank in one of needed_input_ids leaves a comparison undecided.
create table raw.expressions (
    expression_id integer, block_id integer, form varchar, sql varchar, input_ids integer[], needed_input_ids integer[]
);

create table raw.expression_uses (expression_id integer, purpose varchar, subject varchar, unevaluated_part varchar);

create table raw.expression_inputs (
    block_id integer, input_id integer, spelling varchar, name varchar,
    event_choice varchar, instance_choice varchar, needs_form_in_event boolean
);

create table raw.answers as from history.answers limit 0;

create table raw.notices (kind varchar, subject varchar, message varchar);

create table raw.declared_columns (column_id integer, label varchar, stored_as varchar, choices varchar);

create table raw.declared_values (column_id integer, position integer, code varchar, label varchar, is_missing boolean);

create table raw.analysis_tables (table_name varchar, form varchar, event varchar);

create table raw.derived (
    derived_id integer, name varchar, label varchar, unit varchar, definition varchar, data_type varchar,
    levels struct(position integer, code varchar, label varchar)[], recorded varchar, depth integer, sql varchar,
    method varchar, min_items integer, inputs varchar[], base_fields varchar[], row_variables varchar[]
);

create table raw.derived_inputs (
    derived_id integer, input_id integer, name varchar, event_choice varchar, instance_choice varchar,
    points struct(code varchar, points double)[], minimum double, maximum double, is_reversed boolean
);
