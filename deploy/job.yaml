# Four shards as an indexed Job. It needs the image of the Containerfile, and a claim that all nodes can write to.
#
#   kubectl create configmap iuload-profile --from-file=profile.yaml=profiles/busy-hour.yaml
#   sed "s/START_SECONDS/$(date -d '+2 minutes' +%s)/g" deploy/job.yaml | kubectl create --filename -
#
# For another number of shards, change completions, parallelism and --shard together.
apiVersion: batch/v1
kind: Job
metadata:
  name: iuload-START_SECONDS
spec:
  completionMode: Indexed
  completions: 4
  parallelism: 4
  # A shard that ran again would be late, and one that fails must not end the others.
  # This field is stable from Kubernetes 1.33.
  backoffLimitPerIndex: 0
  template:
    metadata:
      labels:
        app.kubernetes.io/name: iuload
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      # SIGTERM releases the UEs and writes the results.
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: iuload
      containers:
        - name: iuload
          image: iuload
          imagePullPolicy: IfNotPresent
          # Add the peer, as in --connect=sctp://192.0.2.10:2905. Without one, each shard loads embedded RNCs.
          args:
            - run
            - /profile/profile.yaml
            - --shard=auto/4
            - --start-at=@START_SECONDS
            - --out=/results/START_SECONDS/shard-{shard}
          # A limit on CPU would stop the spinning threads for part of each period, and that would show as latency.
          resources:
            requests: {cpu: "3", memory: 4Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: profile, mountPath: /profile, readOnly: true}
            - {name: results, mountPath: /results}
      volumes:
        - name: profile
          configMap: {name: iuload-profile}
        - name: results
          persistentVolumeClaim: {claimName: iuload-results}
