using Microsoft.EntityFrameworkCore;

namespace Loadbearing.ClinicMeltdown;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapPost("/appointments/{id}/booking",
            async (int id, Claim claim, ClinicDb db, CancellationToken ct) =>
        {
            // From here on, this request has a connection to itself.
            await using var tx = await db.Database.BeginTransactionAsync(ct);

            // A connection pool for each booking, and a thread held waiting.
            var http = new HttpClient { BaseAddress = Insurer.Address };
            var cover = new Insurer(http).AskAsync(claim, ct).Result;
            if (!cover.Approved) return Results.StatusCode(402);

            if (!await db.TakeSlotAsync(id, claim.PatientId, ct))
                return Results.Conflict();
            db.Add(new Invoice(claim.PatientId, cover.Excess));
            await db.SaveChangesAsync(ct);
            await tx.CommitAsync(ct);
            return Results.Created();
        });
        #endregion
    }

    public static void AddGood(WebApplicationBuilder builder)
    {
        #region good
        builder.Services.AddHttpClient<Insurer>(
            http => http.BaseAddress = Insurer.Address);
        #endregion
    }

    public static void MapGood(WebApplication app)
    {
        #region good
        app.MapPost("/appointments/{id}/booking", Book);

        static async Task<IResult> Book(
            int id, Claim claim, ClinicDb db, Insurer insurer,
            CancellationToken ct)
        {
            // No thread and no database connection waits for the insurer.
            var cover = await insurer.AskAsync(claim, ct);
            if (!cover.Approved) return Results.StatusCode(402);

            await using var tx = await db.Database.BeginTransactionAsync(ct);
            // One UPDATE, which matches only while the slot is still free.
            if (!await db.TakeSlotAsync(id, claim.PatientId, ct))
                return Results.Conflict();
            db.Add(new Invoice(claim.PatientId, cover.Excess));
            await db.SaveChangesAsync(ct);
            await tx.CommitAsync(ct);
            return Results.Created();
        }
        #endregion
    }
}

public record Claim(int PatientId);

public record Cover(bool Approved, int Excess);

public class Insurer(HttpClient http)
{
    public static readonly Uri Address = new("https://insurer.example");

    public async Task<Cover> AskAsync(Claim claim, CancellationToken ct)
    {
        using var response = await http.PostAsJsonAsync("/approvals", claim, ct);
        response.EnsureSuccessStatusCode();
        return await response.Content.ReadFromJsonAsync<Cover>(ct)
            ?? throw new InvalidOperationException("The insurer sent no answer.");
    }
}

public class Appointment
{
    public int Id { get; set; }
    public int? PatientId { get; set; }
}

public class Invoice(int patientId, int amount)
{
    public int Id { get; set; }
    public int PatientId { get; set; } = patientId;
    public int Amount { get; set; } = amount;
}

public class ClinicDb(DbContextOptions<ClinicDb> options) : DbContext(options)
{
    public DbSet<Appointment> Appointments => Set<Appointment>();
    public DbSet<Invoice> Invoices => Set<Invoice>();

    public async Task<bool> TakeSlotAsync(int id, int patientId, CancellationToken ct) =>
        await Appointments
            .Where(a => a.Id == id && a.PatientId == null)
            .ExecuteUpdateAsync(set => set.SetProperty(a => a.PatientId, patientId), ct) == 1;
}
