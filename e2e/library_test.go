package e2e

import (
	"testing"

	"muster/e2e/kit"
)

func TestPlatformTrainingReachesItsOrganizationsAndPlans(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		operator := s.PlatformAdmin()
		diocese := s.Church()
		other := s.Register("Oth Er").CreateChurch("Hill Chapel")
		val := s.Register("Val Unteer")
		parish := suborg(diocese, "Parish")
		parish.Admit(val, "Volunteer")
		id := operator.Call("POST /api/admin/training", obj{
			"title": "Safety",
			"body":  "<script>x</script> [a](javascript:x) **Two** adults",
		}).Want(201).
			Str("id")
		plan := operator.Call("POST /api/admin/plans", obj{"name": "Network"}).Want(201).Str("id")
		operator.Call("PUT /api/admin/training/" + id + "/assignments/" + plan).Want(204)
		val.Call(parish.Route("GET /training/" + id)).Want(404)

		operator.Call("PUT /api/admin/organizations/"+orgID(diocese)+"/terms", obj{"plan_id": plan}).Want(204)
		val.Open(parish.Path("/training/"+id)).Has("<strong>Two</strong>", "&lt;script&gt;x").Lacks(`href="javascript`)
		other.Call("GET /training").Lacks("Safety")
		parish.Call("PUT /training/"+id, obj{"title": "Mine now", "body": "x"}).Want(404)
		for range 2 {
			val.Call(parish.Route("POST /training/" + id + "/complete")).Want(204)
		}
		parish.Call("GET /training/"+id+"/progress").Is(`items.#(completed_at%"2*")#.name`, `["Val Unteer"]`)
		operator.Call("GET /api/admin/training/"+id).Is("completions.#.name", `["Parish"]`, "completions.0.done", "1")
		diocese.Call("GET /report").Is("total.training_done", "1")

		operator.Call("PUT /api/admin/training/" + id + "/assignments/" + orgID(other)).Want(204)
		other.Call("GET /training").Has("Safety")
	})
}
