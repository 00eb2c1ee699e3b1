seed: 1
flows:
  звонок:
    steps:
    - page
    - security-mode
    - iu-release
  данные:
    domain: ps
    steps:
    - page
    - security-mode
    - iu-release
  смс:
    steps:
    - page
    - security-mode
    - iu-release
load:
- name: утро
  rate: 10/s
  for: 500ms
- name: день
  rate: 30/s
  for: 500ms
  thresholds:
    flows:
      success: 99%
- name: "9–10"
  rate: 20/s
  for: 500ms
  thresholds:
    security-mode-control:
      success: 99%
name: names
version: 1
