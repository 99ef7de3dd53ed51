name: Muscle and mind in diabetes (invented)

visit_numbers: [1, 2, 3, 4]

limits:
  med_systolic: {min: 70, max: 250}
  med_hba1c: {min: 4, max: 15}

rules:
  - id: sppb_sum
    field: phys_sppb_total
    when: "[phys_balance_score] + [phys_gait_speed_score] + [phys_chair_stand_score] <> [phys_sppb_total]"
    message: The SPPB total is not the sum of its three parts; please correct

# The cut-offs are those of EWGSOP2 (Cruz-Jentoft et al. 2019).
derived:
  - name: grip_strength
    label: Grip strength, stronger hand
    unit: kg
    formula: "max([phys_grip_strength_right], [phys_grip_strength_left])"
  - name: muscle_mass_index
    label: Appendicular muscle mass index
    unit: kg/m2
    formula: "[phys_appendicular_muscle_mass_kg] / ([phys_height_m] * [phys_height_m])"
  - name: ewgsop2_stage
    label: Sarcopenia stage (EWGSOP2)
    choices: {0: No sarcopenia, 1: Probable, 2: Confirmed, 3: Severe}
    # A stage whose measurement is missing is not reached.
    formula: >-
      if([grip_strength] = '' or ([id_gender] <> 'Male' and [id_gender] <> 'Female'), '',
      if([grip_strength] >= if([id_gender] = 'Male', 27, 16), 0,
      if([muscle_mass_index] = '' or [muscle_mass_index] >= if([id_gender] = 'Male', 7.0, 5.5), 1,
      if([phys_gait_speed] = '' or [phys_gait_speed] > 0.8, 2, 3))))
