# What embedded UEs do to a core with subscribers. Each flow is played if the core answers the message that it is named for.
location-update: {steps: [location-update]}
imsi-detach: {steps: [imsi-detach], weight: 0.1}
call: {steps: [call: {to: 1000}, hold: 1s, hang-up]}
attach: {steps: [attach]}
routing-area-update: {steps: [routing-area-update]}
service-request: {steps: [activate-pdp, hold: 1s, deactivate-pdp]}
detach: {steps: [detach], weight: 0.1}
