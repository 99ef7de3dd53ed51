-- A study table's answers that have no list of choices to be checked by, and so may be misspelled or of mixed kinds.
with variables as (
    select
        variable_id,
        name,
        section,
        data_type,
        coalesce(role, '') = 'event' and holds_dates is not true as is_visit,
        declared_type is null and key_part is null as is_inferred,
        declared_type = 'text' and key_part is null as is_declared_text
    from {{ ref('int_variables') }}
    where not is_validated and lists_choices is not true and not is_identifier and coalesce(role, 'event') = 'event'
),

readings as (
    select variables.*, readings.value, readings.n_cells
    from {{ ref('int_readings') }} as readings
    inner join variables on readings.variable_id = variables.variable_id
    where not readings.is_missing_code and readings.n_cells > 0 and variables.data_type in ('categorical', 'text')
),

-- Case and spacing make no other answer, but they do make another visit.
answers as (
    select
        variable_id,
        is_visit,
        if(is_visit, value, {{ without_formatting('value') }}) as answer,
        list(value) as spellings,
        sum(n_cells) as n_uses,
        -- "Type 1" and "Stage IIa" differ from their neighbours in a number or a short word.
        regexp_extract_all(lower(answer), '\d+|\b\pL{1,3}\b') as marks,
        regexp_extract_all(answer, '\d+') || [regexp_extract(lower(answer), '\pL')] as number_and_unit
    from readings
    where (is_visit or data_type = 'categorical') and regexp_matches(value, '\pL')
    group by variable_id, is_visit, answer
    qualify count(*) over (partition by variable_id) <= 100
),

strays as (
    select distinct rare.variable_id, unnest(rare.spellings) as value
    from answers as rare
    inner join answers as usual on rare.variable_id = usual.variable_id and 10 * rare.n_uses <= usual.n_uses
    where (
        length(usual.answer) >= 4 and rare.marks = usual.marks
        and damerau_levenshtein(lower(rare.answer), lower(usual.answer)) <= 1
    )
    or (
        least(length(rare.answer), length(usual.answer)) = 1
        and greatest(length(rare.answer), length(usual.answer)) >= 3
        and rare.answer[1] = usual.answer[1]
    )
    or (rare.is_visit and len(rare.number_and_unit) > 1 and rare.number_and_unit = usual.number_and_unit)
),

places as (
    select
        cells.variable_id,
        count(*) as n_cells,
        list(study_rows.file_name || ' line ' || study_rows.line order by study_rows.row_id)[:5] as lines
    from {{ ref('int_cells') }} as cells
    semi join strays on cells.variable_id = strays.variable_id and cells.value = strays.value
    inner join {{ ref('int_rows') }} as study_rows on cells.row_id = study_rows.row_id
    group by cells.variable_id
),

kinds as (
    select
        name,
        sum(n_cells) as n_values,
        sum(n_cells) filter (regexp_full_match(value, '[-+]?(0|[1-9]\d{0,5})([.,]\d+)?')) as n_numbers,
        count(*) filter (regexp_full_match(value, '[-+]?(0|[1-9]\d{0,5})([.,]\d+)?')) as n_different_numbers,
        sum(n_cells) filter (regexp_matches(value, '[\pL<>≤≥]')) as n_words
    from readings
    where is_inferred or is_declared_text
    group by name
    -- `init` writes the inferred type into the dictionary, which must not hide a laboratory's 12, 31 and <5.
    having bool_or(is_inferred) or (2 * n_numbers > n_values and bool_or(regexp_matches(value, '^[<>≤≥]=? ?\d')))
)

select
    'similar_answers' as kind,
    variables.name as subject,
    -- On joined sheets, the line is that of the patient's visit, and the answer may be on another sheet.
    'A rare ' || if(variables.is_visit, 'visit', 'answer' || coalesce(' in ''' || variables.section || '''', ''))
    || ' looks like another spelling of a common one, for the ' || if(places.n_cells = 1, 'patient', 'patients')
    || ' at '
    || array_to_string(places.lines, ', ') || if(places.n_cells > 5, ' and ' || (places.n_cells - 5) || ' more', '')
    || '. They are kept as different ' || if(variables.is_visit, 'visits', 'categories')
    || '. If they are one, spell it one way in the export.' as message
from places
inner join variables on places.variable_id = variables.variable_id
union all
select
    'numbers_among_words' as kind,
    name as subject,
    n_numbers || ' of its ' || n_values || ' values are numbers, but too many others are not, so none is read or '
    || 'checked as a number. To have them so, give it the data_type numeric in a dictionary. Its words are then '
    || 'queried, unless missing_codes lists them or they move to a column of their own.' as message
from kinds
where n_different_numbers >= 5 and 5 * n_numbers >= n_values and n_words > 0
