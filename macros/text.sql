{% macro quoted(name) -%}
    "{{ name | replace('"', '""') }}"
{%- endmacro %}

{% macro snake_case(text) -%}
    trim(regexp_replace(lower({{ text }}), '[^a-z0-9]+', '_', 'g'), '_')
{%- endmacro %}

{% macro without_numbering(title) -%}
    trim(regexp_replace(regexp_replace(
        regexp_replace({{ title }}, ' - \d+$|^\d+\.\s+', '', 'g'), ' - \d+\.(\s|$)', ' '
    ), '\s+', ' ', 'g'))
{%- endmacro %}

{% macro without_formatting(text) -%}
    if(
        regexp_full_match({{ text }}, '[+-]?\d{1,15}(\.\d+)?(e[+-]\d\d)?'),
        cast(try_cast({{ text }} as double) as varchar),
        lower(regexp_replace({{ text }}, '[\s\pZ]+', ' ', 'g'))
    )
{%- endmacro %}

{% macro ascii_digits(text) -%}
    if(strlen({{ text }}) = length({{ text }}), {{ text }}, translate({{ text }}, '０１２３４５６７８９．，／：－−', '0123456789.,/:--'))
{%- endmacro %}

{% macro magnitude(text) -%}
    coalesce(try_cast({{ text }} as double), epoch(try_cast({{ text }} as timestamp)), epoch(try_cast({{ text }} as time)))
{%- endmacro %}

{% macro is_day_number(text) -%}
    regexp_full_match({{ text }}, '[1-6]\d{4}([.,]\d+)?')
{%- endmacro %}

{% macro month_number(word) -%}
    if(regexp_matches({{ word }}, '^[a-z]'), month(try_strptime(replace({{ word }} || ' 1', 'sept ', 'sep '), ['%b %d', '%B %d'])), null)
{%- endmacro %}

{% macro clock_time(clock, half_of_day) -%}
    case
        when {{ half_of_day }} = '' then try_cast({{ clock }} as time)
        else cast(try_strptime({{ clock }} || {{ half_of_day }}, ['%I:%M%p', '%I:%M:%S%p']) as time)
    end
{%- endmacro %}

{% macro truth(text) -%}
    case
        when lower({{ text }}) in ('yes', 'y', 'true', '1', '1.0') then true
        when lower({{ text }}) in ('no', 'n', 'false', '0', '0.0') then false
    end
{%- endmacro %}

{% macro literal(text) -%}
    '{{ text | replace("'", "''") }}'
{%- endmacro %}

{% macro same_value(one, other) -%}
    ({{ one }} is not distinct from {{ other }} or coalesce(try_cast({{ one }} as double) = try_cast({{ other }} as double), false))
{%- endmacro %}
