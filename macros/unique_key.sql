{#- Only a count is returned, since a key may hold a patient's id. -#}
{% test unique_key(model, columns) %}
    select count(*) as n_rows
    from {{ model }}
    having count(*) > count(distinct row({{ columns | join(', ') }}))
{% endtest %}
