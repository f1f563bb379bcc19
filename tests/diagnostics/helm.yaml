a: 1
{{- if .Values.b }}
b: 2
{{- end }}
