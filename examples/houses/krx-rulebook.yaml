# The Korea Exchange's published order for listed markets. A model collected it from this page, which may have changed:
#   http://global.krx.co.kr/contents/GLB/06/0608/0608050501/GLB0608050501.jsp
# ASSUMED: that both markets draw on one reserve; the grounds. The rules are labels, not its numbers.
# LEFT OUT: any step after the third, and the OTC service with its calls and its claw-back.
edition: krx
title: The Korea Exchange's order for listed markets (an illustration)
calendar: KR
time_zone: Asia/Seoul
grounds: {rule: default, value: [failed settlement]}
rules:
  default_notice: default
  margin_cover: margin
  default_loss: loss
  defaulter_contribution: own contribution
  certificate: loss
  indemnity: joint compensation fund
funds:
  securities:
    currency: KRW
    minor_units: 0
    completion_rule: default management
    services:
      shares: {contribution_rule: joint compensation fund}
    waterfall:
      - {rule: step 1, sources: [{pool: junior_reserve}]}
      - {rule: step 2, sources: [{pot: funded}]}
      - {rule: step 3, sources: [{pool: senior_reserve}]}
  derivatives:
    currency: KRW
    minor_units: 0
    completion_rule: default management
    services:
      futures: {contribution_rule: joint compensation fund}
    waterfall:
      - {rule: step 1, sources: [{pool: junior_reserve}]}
      - {rule: step 2, sources: [{pot: funded}]}
      - {rule: step 3, sources: [{pool: senior_reserve}]}
